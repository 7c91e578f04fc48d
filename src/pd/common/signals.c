/* Hands Pd's blocks to an object in runs of floats, in which no inlet shares memory with an outlet.
 */
#include "base/samples.h"
#include "pd/common/object.h"

static t_int *perform(t_int *w)
{
    st_object *object = (st_object *)w[1];
    const int ins = object->interface->signals_in, all = ins + object->interface->signals_out;
    const st_block *block = st_timing_next_block(&object->timing);
    _Alignas(64) float run[ST_MAX_SIGNALS][ST_RUN];
    float *const signal[ST_MAX_SIGNALS] = {run[0], run[1], run[2], run[3]};
    for (int done = 0; done < block->length; done += ST_RUN) {
        const int length = st_min_int(ST_RUN, block->length - done);
        for (int s = 0; s < ins; s++)
            for (int i = 0; i < length; i++)
                run[s][i] = (float)object->signal[s][done + i];
        object->interface->render(object, block, done, signal, length);
        for (int s = ins; s < all; s++)
            for (int i = 0; i < length; i++)
                object->signal[s][done + i] = run[s][i];
    }
    return w + 2;
}

void st_object_dsp(st_object *object, t_signal **signals)
{
    const st_interface *interface = object->interface;
    for (int i = 0; i < interface->signals_in + interface->signals_out; i++)
        object->signal[i] = signals[i]->s_vec;
    interface->set_rate(object, st_timing_dsp(&object->timing, signals[0]));
    dsp_add(interface->perform ? interface->perform : perform, 1, object);
}
