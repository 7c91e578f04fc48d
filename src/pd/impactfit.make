# analysis.mk says whether the libraries' headers are here, and what to compile and link with.

ifeq ($(ANALYSIS_LACKS),)
cflags += $(ANALYSIS_CFLAGS)
impactfit.class.ldlibs = libanalysis.a libstruck.a $(ANALYSIS_LIBS) -lm
else
class.sources := $(filter-out src/pd/impactfit.c,$(class.sources))
endif
