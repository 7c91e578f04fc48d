# make test-package: installs the package, and a clone of the last commit, as users would.

.PHONY: setup-package test-package
setup-package: setup
	@sh src/make/need.sh git unzip

test-package: package
	@STRUCK_PACKAGE="$(PACKAGE)" $(call pytest_in,$(PD)) tests/package \
		-o markers=needs_analysis
