# The analysis behind [impactfit] and `analyse`. It is compiled against libsndfile and KISS FFT, and loads them
# when it runs. Without their headers it is left out, with its tests.

analysis_lacks = $(if $(shell $(PKG_CONFIG) --exists $(1) 2>/dev/null && echo found),,$(2))
export ANALYSIS_LACKS := $(strip $(call analysis_lacks,sndfile,libsndfile) \
	$(call analysis_lacks,kissfft-float,kissfft))

ifeq ($(ANALYSIS_LACKS),)
ANALYSIS_SOURCES = $(wildcard src/analysis/*.c)
export ANALYSIS_CFLAGS := -DST_HAS_ANALYSIS=1 $(shell $(PKG_CONFIG) --cflags sndfile kissfft-float)
else
.PHONY: analysis-left-out
externals: analysis-left-out
analysis-left-out:
	@echo "Left out: [impactfit], for lack of $(ANALYSIS_LACKS). 'make setup' installs what it needs."
endif
