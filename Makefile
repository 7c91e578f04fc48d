# struck: struck objects for Pure Data.
#
#   make setup     install what is missing (Debian), or list it
#   make           build, and stage the whole library in build/stage/struck
#   make install   copy it to PDLIBDIR/struck
#   make test      the unit tests and the tests in real Pd; PD= names the Pd binary
#
# The other targets are each explained in their file in src/make/ and tests/.

BUILD ?= build
PD ?= pd
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
PKG_CONFIG ?= pkg-config
PDLIBBUILDER_DIR ?= /usr/share/pd-lib-builder
CFLAGS ?= -O3
STAGE = $(BUILD)/stage

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:

# `make -j setup test` must finish installing before it starts compiling.
ifneq ($(filter setup,$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif

include $(sort $(wildcard src/make/*.mk tests/*.mk))

.PHONY: clean
clean:
	rm -rf "$(BUILD)"
