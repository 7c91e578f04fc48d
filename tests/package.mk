# make test-package: installs the package, and a clone of the last commit, as users would, and
# tries the single library. LIBPD= names a libpd.so for several instances to try that under.

.PHONY: setup-package test-package
setup-package: setup
	@sh src/make/need.sh git unzip

test-package: package single
	@STRUCK_PACKAGE="$(PACKAGE)" $(call pytest_in,$(PD)) tests/package \
		-o markers=needs_analysis $(PYTEST_ARGS)
