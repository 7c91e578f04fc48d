#include "analysis/fft.h"

static kiss_fftr_cfg new_plan(st_task *task, const st_fft *fft, bool inverse)
{
    size_t bytes = 0;
    fft->library.plan(fft->size, inverse, NULL, &bytes);
    void *memory = st_task_alloc(task, bytes, 1);
    return st_task_goes_on(task) ? fft->library.plan(fft->size, inverse, memory, &bytes) : NULL;
}

bool st_fft_init(st_task *task, st_fft *fft, int least, bool with_inverse)
{
    if (!st_load_kissfft(task, &fft->library))
        return false;
    fft->size = 2 * fft->library.fast_size(least > 4 ? (least + 1) / 2 : 2);
    fft->bins = fft->size / 2 + 1;
    fft->sample = st_task_alloc(task, fft->size, sizeof *fft->sample);
    fft->bin = st_task_alloc(task, fft->bins, sizeof *fft->bin);
    fft->forward = new_plan(task, fft, false);
    fft->inverse = with_inverse ? new_plan(task, fft, true) : NULL;
    return st_task_goes_on(task);
}

void st_fft_forward(st_fft *fft)
{
    fft->library.forward(fft->forward, fft->sample, fft->bin);
}

void st_fft_inverse(st_fft *fft)
{
    fft->library.inverse(fft->inverse, fft->bin, fft->sample);
}
