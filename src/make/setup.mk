# make setup: what building, the demo and the tests need.

PACKAGES = gcc libc6-dev pkg-config puredata-core puredata-dev puredata-gui puredata-extra \
	pd-lib-builder libcriterion-dev libsndfile1-dev libkissfft-dev \
	python3-numpy python3-scipy python3-pytest python3-pytest-xdist \
	xvfb xauth xdotool midicsv openttd-openmsx

.PHONY: setup
setup:
	@sh src/make/need.sh $(PACKAGES)

# Where other targets put the programs that Debian 12 lacks.
TOOLS ?= $(BUILD)/tools
