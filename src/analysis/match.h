/* From poles to what the engine plays. Its modes all start as sines, so phases are lost, and with
 * them the way that close modes add. The modes and the noise are therefore tuned together until
 * their Bark spectrogram is the recording's. A mode may move only as far as its misfit leaves it in
 * doubt: one that was measured cleanly stays as it was measured. */
#ifndef STRUCK_ANALYSIS_MATCH_H
#define STRUCK_ANALYSIS_MATCH_H

#include "analysis/noisefit.h"
#include "base/modes.h"

/* The poles count their time from sample `start`. `modes` has room for one each. */
bool st_match(st_task *task, st_target *target, const st_poles *poles, int start, st_modes *modes,
              st_fitted_noise noise[ST_NOISE_LAYERS]);

#endif
