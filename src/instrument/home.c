#include "instrument/patch.h"

#define AT(member) .field = ST_FIELD(st_home_settings, member)
#define A_PLACE(place)                                                                             \
    {ST_A_FADER("a radius"), AT(place.radius)},                                                    \
    {                                                                                              \
        ST_A_NUMBER("an angle", 0, 360), .unit = "degrees", AT(place.degrees)                      \
    }
#define AWAY(part) .lifetime = ST_OF_OBJECT, .group = ST_GROUP_##part, .stale = ST_STALE_MODES

enum { RELATIVE, PUCK, ANCHOR };

static const char *const ways[] = {"off", "damping", "all", NULL};
static const char *const parts[] = {"law", "bands", "dilation", NULL};

static const st_row rows[] = {
    [RELATIVE] = {"relative",
                  {{ST_A_CHOICE(ways), AT(relative)}},
                  .lifetime = ST_OF_PLAYER,
                  .stale = ST_STALE_MODES},
    [PUCK] = {"puck", {A_PLACE(puck)}, AWAY(PUCK)},
    [ANCHOR] = {"anchor",
                {{ST_A_CHOICE(parts)}, A_PLACE(anchor[0])},
                .stride = sizeof(st_place),
                AWAY(ANCHOR)},
    {NULL},
};

const st_table st_home_table = {rows, sizeof(st_home_settings), NULL};

bool st_moves_relatively(const st_patch *patch)
{
    return patch->home.homing == ST_PLAYING &&
           (patch->home.relative != ST_RELATIVE_OFF || st_patch_plays_set(patch));
}

bool st_is_away(const st_patch *patch)
{
    return st_patch_find(patch, &rows[PUCK], 0) != NULL;
}

st_place st_puck_of(const st_patch *patch)
{
    if (st_is_away(patch))
        return patch->home.puck;
    return st_moves_relatively(patch) ? patch->home.home : patch->disk.place;
}

st_place st_anchor_of(const st_patch *patch, st_anchor part)
{
    return st_patch_find(patch, &rows[ANCHOR], (int)part) ? patch->home.anchor[part]
                                                          : patch->home.home;
}

bool st_anchors_one_of(const st_message *message, unsigned groups)
{
    static const unsigned anchored[] = {ST_ENDS(LAW), ST_ENDS(BANDS), ST_ENDS(DILATION)};
    st_call call;
    return st_same_text(message->name, rows[ANCHOR].name) &&
           st_row_check(&rows[ANCHOR], message, &call) && (groups & anchored[st_call_part(&call)]);
}

/* A saved state must give the very same place. */
static st_place rounded(const st_patch *patch, st_place place)
{
    return (st_place){st_patch_round(patch, place.radius), st_patch_round(patch, place.degrees)};
}

static void set_place(st_patch *patch, const st_row *row, const char *part, st_place place)
{
    char takes[ST_MAX_TEXT];
    place = rounded(patch, place);
    const st_atom atoms[] = {{part, 0}, {NULL, place.radius}, {NULL, place.degrees}};
    st_patch_set(patch, &(st_message){row->name, part ? 3 : 2, part ? atoms : atoms + 1}, takes);
}

void st_home_move(st_patch *patch, const st_call *move)
{
    st_disk_settings moved = patch->disk;
    st_row_apply(move, &moved);
    set_place(patch, &rows[PUCK], NULL, moved.place);
}

/* A recording that the disk has not replaced yet is at home where the law is most like its own. */
static st_place find_home(const st_patch *patch, const st_entry **latest)
{
    const st_entry *base = latest[ST_GROUP_BASE], *place = latest[ST_GROUP_PLACE];
    st_damping law = patch->recording.damping;
    if (!st_entry_is(base, "recording") || (place && place->stamp > base->stamp) ||
        !(patch->recording.has_damping || st_damping_fit(&patch->recording.modes, NULL, &law)))
        return rounded(patch, patch->disk.place);
    return rounded(patch, st_place_nearest(&patch->disk.disk, law));
}

static void drop_anchor(st_patch *patch, st_anchor part)
{
    if (st_is_away(patch))
        set_place(patch, &rows[ANCHOR], parts[part], patch->home.puck);
}

void st_home_follow(st_patch *patch, const st_row *row)
{
    const st_group group = row->group;
    const st_entry *latest[ST_GROUPS];
    st_patch_latest(patch, latest);
    const bool has_law = latest[ST_GROUP_LAW] && patch->damping.source != ST_LAW_OFF;
    const bool own_modes = group == ST_GROUP_BASE && st_entry_is(latest[group], "modes");
    if (group == ST_GROUP_PLACE && patch->home.homing == ST_RESTORING)
        patch->home.homing = ST_PLAYING;
    if (group == ST_GROUP_PLACE || group == ST_GROUP_DISK_PLAN || group == ST_GROUP_BASE)
        patch->home.home = find_home(patch, latest);
    if (group == ST_GROUP_DILATION || (own_modes && !latest[ST_GROUP_DILATION]))
        drop_anchor(patch, ST_ANCHOR_DILATION);
    if (group == ST_GROUP_LAW || (own_modes && !has_law))
        drop_anchor(patch, ST_ANCHOR_LAW);
    if (group == ST_GROUP_BANDS)
        drop_anchor(patch, ST_ANCHOR_BANDS);
}
