# The instrument's objects have parts in instrument/.
struckstate.class.sources += $(patsubst %,src/pd/instrument/%.c, \
	checks controls files lines presets private recording reports state)
struckvoices.class.sources += src/pd/instrument/delivery.c src/pd/instrument/lines.c
