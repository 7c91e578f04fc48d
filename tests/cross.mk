# make cross: builds and packages for other machines, and runs the tests there in emulators.
# It needs an x86-64 Linux. make setup-cross installs the compilers and the emulators.

CROSS = $(BUILD)/cross
CROSS_CHECKS = cross-no-avx cross-arm64 cross-arm32 cross-windows cross-clang
CROSS_MAKE = $(MAKE) --no-print-directory COMPILING= BUILD="$(CROSS)/$(@:cross-%=%)"

.PHONY: setup-cross cross $(CROSS_CHECKS)
setup-cross: setup
	@sh src/make/need.sh qemu-user clang wine wine64 gcc-mingw-w64-x86-64 \
		gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-linux-gnueabihf libc6-dev-armhf-cross

cross:
	+@$(COMPILE) --output-sync=recurse $(CROSS_CHECKS)
	@STRUCK_CROSS="$(CROSS)" $(call pytest_in,$(PD)) tests/cross

# UNIT_ARGS names the kernel that the library must choose there.
cross-arm64:
	+@$(CROSS_MAKE) package test-unit CC=aarch64-linux-gnu-gcc \
		EMULATOR="qemu-aarch64 -cpu cortex-a53" UNIT_ARGS=neon

cross-arm32:
	+@$(CROSS_MAKE) package test-unit CC=arm-linux-gnueabihf-gcc \
		EMULATOR="qemu-arm -cpu cortex-a7" UNIT_ARGS=portable

cross-windows:
	+@$(CROSS_MAKE) package test-unit CC=x86_64-w64-mingw32-gcc \
		EMULATOR='sh tests/cross/wine.sh "$(CROSS)/wine"' UNIT_ARGS=

# The externals are those of the ordinary build, in Pd itself.
WITHOUT_AVX = qemu-x86_64 -cpu core2duo
cross-no-avx:
	+@$(MAKE) --no-print-directory all
	+@$(CROSS_MAKE) test-unit EMULATOR="$(WITHOUT_AVX)" UNIT_ARGS=sse2
	@printf '#!/bin/sh\nexec %s "%s" "$$@"\n' "$(WITHOUT_AVX)" "$$(command -v "$(PD)")" \
		>"$(CROSS)/no-avx/pd" && chmod +x "$(CROSS)/no-avx/pd"
	@$(call pytest_in,$$(realpath "$(CROSS)/no-avx/pd")) $(PYTEST_ARGS) tests/cross/without_avx.py \
		tests/pd/test_impact_exact.py tests/pd/test_impact_noise.py \
		tests/pd/test_patches.py::test_opens_and_closes_without_complaint

# The compiler of macOS, and double precision, for which Debian 12 has no Pd.
cross-clang:
	+@$(CROSS_MAKE) package test-unit CC=clang FLOATSIZE=64
