# make cross: makes the packages, reads their binaries, and runs the tests of each one's core and
# libraries in an emulator, on Linux also in Pd. make setup-cross installs the tools.

CROSS = $(BUILD)/cross
# No emulator here runs a program for macOS.
EMULATED = $(filter-out macos-%,$(TARGETS))
EMULATOR.linux-amd64 = qemu-x86_64 -cpu core2duo
EMULATOR.linux-arm64 = qemu-aarch64 -L $(CROSS)/arm64 -cpu cortex-a53
EMULATOR.linux-armv7 = qemu-arm -L $(CROSS)/armhf -cpu cortex-a7
EMULATOR.windows-amd64 = sh tests/cross/wine.sh $(CROSS)/wine
# The kernel that the library must choose there.
KERNEL.linux-amd64 = sse2
KERNEL.linux-arm64 = neon
KERNEL.linux-armv7 = portable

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

$(EMULATED:%=cross-%): cross-%:
	@echo "The core for $*:"
	+@$(call make_for,$*) test-emulated EMULATOR="$(EMULATOR.$*)" UNIT_ARGS=$(KERNEL.$*)

# A program that analyses a file through the C interface. As an external does, it looks for the
# libraries beside itself.
ANALYSER = $(BUILD)/analyse$(EXE)
$(ANALYSER): tests/cross/analyse.c $(CORE)
	$(CC) -Isrc $(LDFLAGS) $(PLATFORM_LDFLAGS) $^ $(CORE_LIBS) \
		$(if $(filter Linux,$(SYSTEM)),-Xlinker -rpath -Xlinker '$$ORIGIN') -o $@

test-emulated: test-unit
	+@$(COMPILE) $(ANALYSER)
