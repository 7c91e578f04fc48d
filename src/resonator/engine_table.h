/* The settings of [impact~], but for its modes. They fill an st_engine_settings. */
#ifndef STRUCK_RESONATOR_ENGINE_TABLE_H
#define STRUCK_RESONATOR_ENGINE_TABLE_H

#include "base/table.h"
#include "resonator/engine.h"

typedef struct {
    st_body_settings body; /* its rate is not used */
    st_touch touch;
    float attack_ms;
    int contact;
    st_modes partner;
    int seed;
    int kernel;
} st_engine_settings;

#define ST_TAKES_BOW                                                                               \
    {{ST_A_NUMBER("a speed", 0, ST_MAX_BOW_SPEED_M_PER_S), .unit = "m/s"},                         \
     {ST_A_FADER("a pressure")}},                                                                  \
        .forms = ST_FORM(1)

extern const st_table st_engine_table;

/* Makes room for so many modes under these settings. False without memory. */
bool st_engine_reserve_for(st_engine *engine, int count, const st_engine_settings *settings);
/* Takes all but the seed. What rings follows only if `stale` has ST_STALE_BODY. It allocates only
 * what st_engine_reserve_for has not, and is false, with the body unchanged, if that fails. */
bool st_engine_configure(st_engine *engine, const st_engine_settings *settings, unsigned stale,
                         double now_ms);

#endif
