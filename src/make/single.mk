# make single: all externals as one library with one setup function, in build/single. Pd loads it
# with `-lib struck`, and a host of libpd links its archives.

.PHONY: single
single:
	+@$(call with_same_core,single) all SINGLE=yes
	@echo "A host of libpd links $(BUILD)/single/libstruck-pd.a and $(BUILD)/single/libstruck.a," \
		"and includes src/pd/single/struck_pd.h"
