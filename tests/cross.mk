# make cross: makes the packages, reads their binaries, and runs the tests of each one's core and
# libraries in an emulator, on Linux also in Pd. make setup-cross installs the tools.

CROSS = $(BUILD)/cross
# No emulator here runs a program for macOS.
EMULATED = $(filter-out macos-%,$(TARGETS))
EMULATOR.linux-amd64 = qemu-x86_64 -cpu core2duo
EMULATOR.linux-arm64 = qemu-aarch64 -L $(CROSS)/arm64 -cpu cortex-a53
EMULATOR.linux-armv7 = qemu-arm -L $(CROSS)/armhf -cpu cortex-a7
EMULATOR.windows-amd64 = sh tests/cross/wine.sh $(CROSS)/wine
# qemu's floating point is some 40 times slower, so on ARM these long tests are left out.
LONG_TESTS = after_any_history_a_new_one_that_read_its_state_gives_the_same_note \
	each_band_alone_has_the_rms_it_was_given the_bands_that_fit_add_in_power_at_every_rate \
	any_polygon_has_its_volume_and_sounds_like_its_mirror_image \
	clusters_of_any_size_and_order_are_close the_power_is_in_proportion_to_the_speed_on_any_surface \
	any_playing_stays_under_the_ceiling_and_dies_away_once_the_bow_lifts \
	a_power_is_found_exactly_up_to_128_partials_and_closely_above \
	a_struck_body_never_has_more_energy_than_it_was_given \
	follows_what_is_changed_while_it_sounds ends_with_its_voices takes_over_without_a_click

.PHONY: setup-cross cross $(EMULATED:%=cross-%) test-emulated
setup-cross: setup-packages
	@sh src/make/need.sh qemu-user wine wine64 llvm

cross: all packages
	+@$(COMPILE) --output-sync=recurse $(EMULATED:%=cross-%)
	@STRUCK_TARGETS="$(TARGETS)" STRUCK_BUILD="$(BUILD)" \
		$(foreach target,$(EMULATED),EMULATOR_$(subst -,_,$(target))="$(EMULATOR.$(target))") \
		$(call pytest_in,$(PD)) tests/cross $(PYTEST_ARGS)

cross-linux-arm64: $(CROSS)/arm64/usr/bin/puredata
cross-linux-armv7: $(CROSS)/armhf/usr/bin/puredata
$(CROSS)/%/usr/bin/puredata:
	@sh tests/cross/debian-pd.sh "$(CROSS)/$*" $*

# The core for x86-64 is tested on this processor, which has the most kernels.
$(EMULATED:%=cross-%): cross-%:
	@echo "The core for $*:"
	+@$(call make_for,$*) test-emulated \
		EMULATOR="$(if $(filter linux-amd64,$*),env,$(EMULATOR.$*))" \
		UNIT_ARGS="$(if $(filter linux-arm%,$*),$(LONG_TESTS))"

# A program that analyses a file through the C interface. As an external does, it looks for the
# libraries beside itself.
ANALYSER = $(BUILD)/analyse$(EXE)
$(ANALYSER): tests/cross/analyse.c $(CORE)
	$(CC) -Isrc $(LDFLAGS) $(PLATFORM_LDFLAGS) $^ $(CORE_LIBS) \
		$(if $(filter Linux,$(SYSTEM)),-Xlinker -rpath -Xlinker '$$ORIGIN') -o $@

test-emulated: test-unit
	+@$(COMPILE) $(ANALYSER)
