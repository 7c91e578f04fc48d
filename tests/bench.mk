# make bench: speed and memory, as ratios to peers measured in the same run.
# BENCH_ARGS chooses among the files tests/bench/bench_*.py: BENCH_ARGS="engine scaling".
# make setup-bench installs the peers; without them, their columns are left out.

.PHONY: bench setup-bench
setup-bench: setup
	@sh src/make/need.sh supercollider-server faust g++ fluidsynth

$(BUILD)/bench-probe: $(BUILD)/tests/bench/probe.o $(CORE)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(CORE_LIBS) -o $@

$(BUILD)/tests/bench/probe.o: override CFLAGS += -ffp-contract=fast
-include $(BUILD)/tests/bench/probe.d

bench: all $(BUILD)/bench-probe
	PD="$(PD)" STRUCK_STAGE="$(STAGE)" PYTHONPATH=tests/pd PYTHONDONTWRITEBYTECODE=1 \
		$(PYTHON) tests/bench/run.py $(BENCH_ARGS)
