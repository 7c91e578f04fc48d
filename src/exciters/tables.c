#include "exciters/tables.h"

#define FADER(type, member, value)                                                                 \
    {                                                                                              \
        {                                                                                          \
            ST_A_FADER("a number"), .initial = value, .field = ST_FIELD(type, member)              \
        }                                                                                          \
    }
#define NUMBER(type, member, value, ...)                                                           \
    {                                                                                              \
        {                                                                                          \
            __VA_ARGS__, .initial = value, .field = ST_FIELD(type, member)                         \
        }                                                                                          \
    }
#define CONTACT(member, ...) NUMBER(st_mallet, stroke.member, 1, __VA_ARGS__), .act = end_cosine
#define MOTION                                                                                     \
    {"speed",                                                                                      \
     NUMBER(st_motion, speed_m_per_s, 0,                                                           \
            ST_A_NUMBER("a speed", -ST_MAX_SURFACE_SPEED_M_PER_S, ST_MAX_SURFACE_SPEED_M_PER_S),   \
            .unit = "m/s")},                                                                       \
    {                                                                                              \
        "surface", FADER(st_motion, coarseness, 0.5)                                               \
    }

/* Setting any part of the head's contact ends the raised cosine. */
static bool end_cosine(void *target, const st_call *call)
{
    st_stroke *stroke = &((st_mallet *)target)->stroke;
    if (call->row->argument[0].choices)
        stroke->head = st_named_mallets[(int)call->value[0]];
    stroke->duration_ms = 0;
    return true;
}

static void start_mallet(void *mallet)
{
    ((st_mallet *)mallet)->stroke.head = st_named_mallets[ST_DEFAULT_MALLET];
}

static const st_row mallet_rows[] = {
    {"mallet", {{ST_A_CHOICE(st_mallet_names)}}, .act = end_cosine},
    {"mass",
     CONTACT(head.mass_kg, ST_A_NUMBER("a mass", ST_MIN_MASS_KG, ST_MAX_MASS_KG), .unit = "kg")},
    {"stiffness",
     CONTACT(head.stiffness, ST_A_NUMBER("a number", ST_MIN_STIFFNESS, ST_MAX_STIFFNESS))},
    {"loss",
     CONTACT(head.loss_s_per_m, ST_A_NUMBER("a loss", 0, ST_MAX_LOSS_S_PER_M), .unit = "s/m")},
    {"exponent", CONTACT(head.exponent, ST_A_NUMBER("a number", ST_MIN_EXPONENT, ST_MAX_EXPONENT))},
    {"speed",
     CONTACT(speed_m_per_s,
             ST_A_NUMBER("a speed", ST_MIN_MALLET_SPEED_M_PER_S, ST_MAX_MALLET_SPEED_M_PER_S),
             .unit = "m/s")},
    {"duration",
     NUMBER(st_mallet, stroke.duration_ms, 0, ST_A_NUMBER("a time", 0, ST_MAX_CONTACT_MS),
            .unit = "ms"),
     .rule = "0 is the mallet's own contact"},
    {"click", FADER(st_mallet, click, 0.5)},
    {NULL},
};

static const st_row bounce_rows[] = {
    {"interval",
     NUMBER(st_bounce, interval_ms, 400,
            ST_A_NUMBER("a time", ST_MIN_BOUNCE_GAP_MS, ST_MAX_BOUNCE_GAP_MS), .unit = "ms",
            .by_ratio = true),
     .lifetime = ST_OF_OBJECT},
    {"restitution", FADER(st_bounce, restitution, 0.75), .lifetime = ST_OF_OBJECT},
    {"irregularity", FADER(st_bounce, irregularity, 0), .lifetime = ST_OF_OBJECT},
    {NULL},
};

static const st_row crumple_rows[] = {
    {"density", NUMBER(st_crumple, density_per_s, 0,
                       ST_A_NUMBER("a number", 0, ST_MAX_DENSITY_PER_S), .unit = "a second")},
    {"strength", FADER(st_crumple, strength, 0.5)},
    {"skew", NUMBER(st_crumple, skew, 1.5, ST_A_NUMBER("a number", 0, ST_MAX_ENERGY_SKEW))},
    {"range", NUMBER(st_crumple, range_db, 30, ST_A_NUMBER("a range", 0, ST_MAX_ENERGY_RANGE_DB),
                     .unit = "dB")},
    {NULL},
};

static const st_row scrape_rows[] = {MOTION, {"pressure", FADER(st_motion, pressure, 0.5)}, {NULL}};

static const st_row roll_rows[] = {MOTION,
                                   {"size", FADER(st_motion, size, 0.5)},
                                   {"wobble", FADER(st_motion, wobble, 0.4)},
                                   {NULL}};

const st_table st_mallet_table = {mallet_rows, sizeof(st_mallet), start_mallet};
const st_table st_bounce_table = {bounce_rows, sizeof(st_bounce), NULL};
const st_table st_crumple_table = {crumple_rows, sizeof(st_crumple), NULL};
const st_table st_scrape_table = {scrape_rows, sizeof(st_motion), NULL};
const st_table st_roll_table = {roll_rows, sizeof(st_motion), NULL};
