# make demo: headless Pd plays examples/tour.pd and examples/real-trio.pd into WAV files. It needs
# no sound card or screen.

DEMO = $(BUILD)/demo

# Pd writes beside the patch, and ends with status 0 even when an object is missing.
record = "$(PD)" -nogui -noaudio -nomidi -noprefs -nrt -batch -stderr -r 48000 -path "$(STAGE)" \
		"$(DEMO)/$(1).pd" >"$(DEMO)/log" 2>&1; status=$$?; cat "$(DEMO)/log"; \
	if [ $$status != 0 ] || [ ! -s "$(DEMO)/$(2).wav" ] || \
		grep -q -e '^error' -e "couldn't create" "$(DEMO)/log"; then \
		echo "The $(2) failed"; exit 1; fi

.PHONY: demo
demo: all
	@rm -rf "$(DEMO)" && mkdir -p "$(DEMO)" && cp src/make/demo.pd src/make/demo-trio.pd "$(DEMO)"
	@$(call record,demo-trio,trio)
	@$(call record,demo,tour)
	@echo "A trio of measured instruments is in $$(cd "$(DEMO)" && pwd)/trio.wav"
	@echo "The tour is in $$(cd "$(DEMO)" && pwd)/tour.wav"
