# The analysis behind [impactfit]. It is compiled against libsndfile and KISS FFT, and loads them
# when it runs. Without their headers it is left out, with its tests.

analysis_lacks = $(if $(shell $(PKG_CONFIG) --exists $(1) 2>/dev/null && echo found),,$(2))
export ANALYSIS_LACKS := $(strip $(call analysis_lacks,sndfile,libsndfile) \
	$(call analysis_lacks,kissfft-float,kissfft))

ANALYSIS_SOURCES = $(wildcard src/analysis/*.c)
ANALYSIS_OBJECTS = $(ANALYSIS_SOURCES:%.c=$(BUILD)/%.o)
ANALYSIS = $(BUILD)/libanalysis.a

ifeq ($(ANALYSIS_LACKS),)
export ANALYSIS_CFLAGS := -pthread $(shell $(PKG_CONFIG) --cflags sndfile kissfft-float)
export ANALYSIS_LIBS = -pthread $(if $(filter Linux,$(SYSTEM)),-ldl)

$(BUILD)/src/analysis/%.o: src/analysis/%.c
	@mkdir -p $(@D)
	$(CC) -Isrc $(ANALYSIS_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(STRUCK_CFLAGS) -c $< -o $@

# pd-lib-builder does not know that [impactfit] depends on this, so the old one goes.
$(ANALYSIS): $(ANALYSIS_OBJECTS)
	@rm -f $@ "$(BUILD)"/impactfit.*
	$(ARCHIVE) $@ $^

-include $(ANALYSIS_OBJECTS:.o=.d)

externals: $(ANALYSIS)
else
.PHONY: analysis-left-out
externals: analysis-left-out
analysis-left-out:
	@echo "Left out: [impactfit], for lack of $(ANALYSIS_LACKS). 'make setup' installs what it needs."
endif
