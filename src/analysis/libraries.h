/* libsndfile and KISS FFT are loaded at run time. So a machine that lacks one still loads
 * every patch, and can be told which one to install. */
#ifndef STRUCK_ANALYSIS_LIBRARIES_H
#define STRUCK_ANALYSIS_LIBRARIES_H

#include "base/task.h"

#include <kiss_fftr.h>
#include <sndfile.h>

typedef struct {
    SNDFILE *(*open)(SF_VIRTUAL_IO *access, int mode, SF_INFO *info, void *user);
    sf_count_t (*read)(SNDFILE *file, float *samples, sf_count_t frames);
    sf_count_t (*seek)(SNDFILE *file, sf_count_t frame, int whence);
    int (*close)(SNDFILE *file);
} st_sndfile;

typedef struct {
    kiss_fftr_cfg (*plan)(int size, int inverse, void *memory, size_t *bytes);
    void (*forward)(kiss_fftr_cfg plan, const float *samples, kiss_fft_cpx *bins);
    void (*inverse)(kiss_fftr_cfg plan, const kiss_fft_cpx *bins, float *samples);
    int (*fast_size)(int size);
} st_kissfft;

/* Each fails the task with the library's name if it is missing. A library stays loaded. */
bool st_load_sndfile(st_task *task, st_sndfile *library);
bool st_load_kissfft(st_task *task, st_kissfft *library);
/* Loading takes a few ms, which are better spent when a patch opens than while it plays. */
void st_load_libraries_early(void);

#endif
