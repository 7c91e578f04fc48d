# What pd-lib-builder (0.6 or 0.7) builds and installs. library.mk runs this in the build folder.

lib.name = struck
vpath %.c tree

class.sources := $(patsubst tree/%,%,$(wildcard tree/src/pd/*.c tree/src/pd/legacy/*.c))
common.sources := $(patsubst tree/%,%,$(wildcard tree/src/pd/common/*.c))
# As system headers, those of Pd draw no warnings.
cflags = -Itree/src -isystem "$(PDINCLUDEDIR)" -DPD_FLOATSIZE=$(FLOATSIZE) $(ANALYSIS_CFLAGS)
ldlibs = libstruck.a $(CORE_LIBS)

# Pd finds help and abstractions only beside the binaries, so those are installed flat.
datafiles = $(wildcard tree/help/*.pd tree/abstractions/*.pd) \
	tree/struck-meta.pd tree/README.md tree/LICENSE
folders = examples docs abstractions/presets

ifneq ($(ANALYSIS_LACKS),)
class.sources := $(filter-out src/pd/impactfit.c,$(class.sources))
endif

# As one library. Its host may hold another bounce_setup, so each setup function gets a prefix.
ifeq ($(SINGLE),yes)
make-lib-executable = yes
lib.setup.sources = src/pd/single/setup.c
setup_of = $(subst ~,_tilde,$(1))_setup
cflags += $(foreach name,$(classes),-D$(call setup_of,$(name))=struck_$(call setup_of,$(name))) \
	-D'ST_EXTERNALS=$(foreach name,$(sort $(classes)),EXTERNAL("$(name)",$(call setup_of,$(name))))'
endif

# An external for Windows links against Pd. An import library made from Pd's headers serves, so
# that no pd.dll is needed. pd-lib-builder insists on a file of that name.
ifeq ($(SYSTEM),Windows)
override PDBINDIR = .
$(shell touch pd.dll)
endif

override disable-dependency-tracking = yes
include tree/Makefile.pdlibbuilder

$(all.objects): pd-settings | object-folders
$(executables): libstruck.a
-include $(wildcard src/pd/*.d src/pd/*/*.d)

ifeq ($(SYSTEM),Windows)
c.ldflags := $(filter-out "./pd.dll",$(c.ldflags))
c.ldlibs += libpd.a
$(executables): libpd.a
libpd.a: pd-settings tree/src/make/pd-exports.sh
	sh tree/src/make/pd-exports.sh "$(PDINCLUDEDIR)" $(CC) $(cflags) >pd.def
	"$$($(CC) -print-prog-name=dlltool)" -d pd.def -D pd$(filter 64,$(FLOATSIZE)).dll -l $@
endif

ifeq ($(SINGLE),yes)
$(lib.setup.objects): $(classes.sources)
post: libstruck-pd.a
libstruck-pd.a: $(all.objects)
	rm -f $@
	$(ARCHIVE) $@ $^
endif

.PHONY: object-folders install-folders
object-folders:
	@mkdir -p $(sort $(dir $(all.objects)))

install: install-folders
install-folders:
	$(foreach folder,$(folders),$(INSTALL_DIR) "$(installpath)/$(notdir $(folder))" && \
		$(INSTALL_DATA) tree/$(folder)/* "$(installpath)/$(notdir $(folder))" &&) \
		echo "$(installpath)" >installed
