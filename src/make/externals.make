# What pd-lib-builder builds and installs. library.mk runs this in the build folder.

lib.name = struck
vpath %.c tree

class.sources := $(patsubst tree/%,%,$(wildcard tree/src/pd/*.c))
common.sources := $(patsubst tree/%,%,$(wildcard tree/src/pd/common/*.c))
cflags = -Itree/src
ldlibs = libstruck.a -lm

# Pd finds help and abstractions only beside the binaries, so those are installed flat.
datafiles = $(wildcard tree/help/*.pd tree/abstractions/*.pd tree/README.md tree/LICENSE)
datadirs = $(foreach dir,examples docs presets,$(if $(wildcard $(dir)/*),$(dir)))

# An object that needs more than the core says so in a makefile beside its source.
include $(wildcard tree/src/pd/*.make)

override disable-dependency-tracking = yes
include $(PDLIBBUILDER_DIR)/Makefile.pdlibbuilder

$(classes.executables): libstruck.a
-include $(wildcard src/pd/*.d src/pd/common/*.d)
