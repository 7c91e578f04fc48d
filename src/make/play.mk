# make play: opens the panel in Pd, ready to sound. PD_FLAGS are given to Pd: PD_FLAGS="-jack".

.PHONY: play
play: all
	"$(PD)" $(PD_FLAGS) -open "$(STAGE)/struck/examples/play.pd"
