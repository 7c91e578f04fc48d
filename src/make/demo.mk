# make demo: headless Pd plays examples/tour.pd into a WAV file. It needs no sound card or screen.

DEMO = $(BUILD)/demo

# Pd writes beside the patch, and ends with status 0 even when an object is missing.
.PHONY: demo
demo: all
	@rm -rf "$(DEMO)" && mkdir -p "$(DEMO)" && cp src/make/demo.pd "$(DEMO)"
	@"$(PD)" -nogui -noaudio -nomidi -noprefs -nrt -batch -stderr -r 48000 -path "$(STAGE)" \
		"$(DEMO)/demo.pd" >"$(DEMO)/log" 2>&1; status=$$?; cat "$(DEMO)/log"; \
	if [ $$status != 0 ] || [ ! -s "$(DEMO)/tour.wav" ] || \
		grep -q -e '^error' -e "couldn't create" "$(DEMO)/log"; then \
		echo "The tour failed"; exit 1; fi
	@echo "The tour is in $$(cd "$(DEMO)" && pwd)/tour.wav"
