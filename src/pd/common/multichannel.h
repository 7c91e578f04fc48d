/* Cords of several channels, which came in Pd 0.54. Nothing here is linked against, so the same
 * binary loads in an older Pd. */
#ifndef STRUCK_PD_MULTICHANNEL_H
#define STRUCK_PD_MULTICHANNEL_H

#include <m_pd.h>
#include <stdbool.h>

/* For class_new. An older Pd ignores it. A newer one leaves the class to make its outputs. */
#define ST_CLASS_MULTICHANNEL 0x10

bool st_has_multichannel(void);
/* Call it from the dsp method for each outlet. Channel k starts k blocks into the samples that it
 * returns. An older Pd has one channel. */
t_sample *st_make_output(t_signal **signal, int channels);

#endif
