# make lint: format, static analysis and the linters of the scripts.
# `make lint C_FILES=src/base/bark.c` checks the C of one file only.

C_FILES = $(shell find src tests examples -name '*.[ch]')
SHELL_FILES = .ci/run $(shell find .ci src tests -name '*.sh')
TYPED_PYTHON = $(shell find .ci src -name '*.py')
TIDY_FLAGS = -std=gnu11 -Isrc -Itests -DST_HAS_ANALYSIS=1 \
	$$($(PKG_CONFIG) --cflags pd criterion sndfile kissfft-float)

.PHONY: lint
lint:
	clang-format --dry-run -Werror $(C_FILES)
	printf '%s\n' $(filter %.c,$(C_FILES)) | \
		xargs -P 2 -I {} clang-tidy --quiet {} -- $(TIDY_FLAGS)
	shellcheck $(SHELL_FILES)
	$(PYTHON) -m flake8 --config .ci/flake8.cfg .ci src tests
	$(if $(TYPED_PYTHON),$(PYTHON) -m mypy --strict --cache-dir "$(BUILD)/mypy" $(TYPED_PYTHON))
