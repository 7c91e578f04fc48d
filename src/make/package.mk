# make package: deken packages of this build and of its sources, in build/package. It contacts no
# server. NOTICES names the licences of what the compiler links in, which it does only for Windows.

PACKAGE = $(BUILD)/package
NOTICES ?= $(if $(filter Windows,$(SYSTEM)),$(wildcard /usr/share/doc/mingw-w64-common/copyright \
	$(foreach part,crt winpthreads,$(MINGW_PREFIX)/share/licenses/$(part)/*)))
WRITE_PACKAGE = $(PYTHON) src/make/package.py "$(STAGE)/struck" "$(PACKAGE)" --notices $(NOTICES)

.PHONY: package
package: all
	@rm -rf "$(PACKAGE)"
	@$(WRITE_PACKAGE) --platforms $(foreach cpu,$(CPUS),$(SYSTEM)-$(cpu)-$(FLOATSIZE))
