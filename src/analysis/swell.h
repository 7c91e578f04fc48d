/* A partial that swells is found as several poles that cancel at first. The engine gives a mode a
 * sign and no phase, and a small error of phase among such poles would undo the swell. */
#ifndef STRUCK_ANALYSIS_SWELL_H
#define STRUCK_ANALYSIS_SWELL_H

#include "analysis/poles.h"

/* Gives each group of poles that cancel one phase, with either sign, where that keeps their sum. */
void st_align_swells(st_poles *poles, int length);

#endif
