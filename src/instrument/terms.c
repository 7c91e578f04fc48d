#include "instrument/terms.h"

#include "base/maths.h"

#include <string.h>

#define DISK ST_OF_SOUND, ST_SET_DISK, ST_SET_DISK | ST_SET_LAW | ST_SET_DILATION, 0
#define BASE ST_OF_OBJECT, ST_SET_BASE, ST_SET_BASE, 0
#define LAW ST_OF_OBJECT, ST_SET_LAW, ST_SET_LAW, 0
#define PITCH ST_OF_OBJECT, ST_SET_PITCH, ST_SET_PITCH, 0
#define OBJECT ST_OF_OBJECT, 0, 0, 0
#define SOUND ST_OF_SOUND, 0, 0, 0
#define PLAYER ST_OF_PLAYER, 0, 0, 0

static const st_term terms[] = {
    /* The instrument's own. */
    {"size", ST_OF_OBJECT, 0, ST_SET_PITCH, 0},
    {"hardness", ST_OF_OBJECT, 0, ST_SET_CONTACT, 0},
    {"force", SOUND},
    {"recording", BASE},
    {"fitted", ST_OF_SOUND, 0, 0, 1},
    {"volume", PLAYER},
    {"release", PLAYER},
    {"spread", PLAYER},
    {"pads", PLAYER},
    {"map", ST_OF_PLAYER, 0, 0, 2},
    {"unmap", PLAYER},
    /* [materialspace] */
    {"polar", DISK},
    {"xy", DISK},
    {"material", DISK},
    {"reference", ST_OF_SOUND, ST_SET_DISK_PLAN, 0, 1},
    {"layout", ST_OF_SOUND, ST_SET_DISK_PLAN, 0, 0},
    {"strategy", ST_OF_OBJECT, ST_SET_DISK_PLAN, 0, 0},
    /* [inharm] */
    {"modes", BASE},
    {"shape", BASE},
    {"power", BASE},
    {"roughness", BASE},
    {"ratios", BASE},
    {"pitch", PITCH},
    {"dilation", ST_OF_OBJECT, ST_SET_DILATION, 0, 0},
    {"partials", OBJECT},
    {"tilt", OBJECT},
    {"law", OBJECT},
    {"window", OBJECT},
    {"chord", PITCH},
    {"slope", OBJECT},
    {"tuned", SOUND},
    /* [roughmod~] */
    {"index", ST_OF_OBJECT, 0, ST_SET_BAND, 0},
    {"band", ST_OF_OBJECT, ST_SET_BAND, 0, 1},
    {"type", OBJECT},
    {"rate", OBJECT},
    /* [dampinglaw] */
    {"damping", LAW},
    {"t60", LAW},
    {"friction", LAW},
    {"rayleigh", LAW},
    {"bandlaw", LAW},
    {"off", LAW},
    {"banded", OBJECT},
    /* [impact~] */
    {"brightness", ST_OF_OBJECT, ST_SET_CONTACT, 0, 0},
    {"attack", ST_OF_OBJECT, ST_SET_CONTACT, 0, 0},
    {"position", OBJECT},
    {"cavity", OBJECT},
    {"blur", OBJECT},
    {"noise", OBJECT},
    {"bands", OBJECT},
    {"bandgains", OBJECT},
    {"grain", OBJECT},
    {"damp", OBJECT},
    {"gain", OBJECT},
    {"level", SOUND},
    {"drive", SOUND},
    {"seed", SOUND},
    {"kernel", SOUND},
};

const st_term *st_term_named(const char *name)
{
    for (int i = 0; i < ST_COUNT_OF(terms); i++)
        if (terms[i].name[0] == name[0] && strcmp(terms[i].name, name) == 0)
            return &terms[i];
    return NULL;
}
