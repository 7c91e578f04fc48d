# The core as a static library, and the externals that link it.

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-Wcast-qual -Wvla -Wformat=2 -Wfloat-conversion $(WERROR)
# Fast math would break every check for NaN, so it stays off whatever CFLAGS holds.
STRUCK_CFLAGS = -std=c11 -fPIC -fvisibility=hidden -fno-fast-math -fno-math-errno \
	-ffp-contract=fast -MMD -MP $(WARNINGS)

CORE_SOURCES = $(wildcard src/core/*.c src/kernels/*.c)
CORE_OBJECTS = $(CORE_SOURCES:%.c=$(BUILD)/%.o)
CORE = $(BUILD)/libstruck.a

$(BUILD)/src/%.o: src/%.c
	@mkdir -p $(@D)
	$(CC) -Isrc $(CPPFLAGS) $(CFLAGS) $(STRUCK_CFLAGS) -c $< -o $@

$(CORE): $(CORE_OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $^

-include $(CORE_OBJECTS:.o=.d)

# pd-lib-builder writes beside the makefile that runs it. It runs in the build folder, and reads
# the checkout through links, which also keeps spaces in the checkout's path away from make.
BUILDER = $(MAKE) --no-print-directory -C "$(BUILD)" -f tree/src/make/externals.make \
	PDLIBBUILDER_DIR="$(PDLIBBUILDER_DIR)" CC="$(CC)" CFLAGS="$(CFLAGS) $(STRUCK_CFLAGS)" \
	PKG_CONFIG="$(PKG_CONFIG)"

.PHONY: all externals install
externals: $(CORE)
	@test -f "$(PDLIBBUILDER_DIR)/Makefile.pdlibbuilder" || { \
		echo "pd-lib-builder is not in $(PDLIBBUILDER_DIR):" \
			"run 'make setup', or set PDLIBBUILDER_DIR"; exit 1; }
	@mkdir -p "$(BUILD)/tree" "$(BUILD)/src/pd/common"
	@for name in src help abstractions README.md LICENSE; do \
		ln -sfn "$(CURDIR)/$$name" "$(BUILD)/tree/$$name"; done
	@for name in examples docs abstractions/presets; do \
		ln -sfn "$(CURDIR)/$$name" "$(BUILD)/$${name##*/}"; done
	+@$(BUILDER) all

all: externals
	@rm -rf "$(STAGE)"
	+@$(BUILDER) install PDLIBDIR=stage DESTDIR= >/dev/null
	@echo "The library is staged in $(STAGE)/struck"

# A relative PDLIBDIR means relative to the checkout, not to the build folder.
install: externals
	+@dir="$(PDLIBDIR)"; \
	case "$$dir" in "~"/*) dir="$$HOME/$${dir#??}";; ""|/*|?:*) ;; *) dir="$(CURDIR)/$$dir";; esac; \
	$(BUILDER) install $${dir:+PDLIBDIR="$$dir"}
