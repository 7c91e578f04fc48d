#include "model/disk_table.h"

#include "model/damping_table.h"
#include "model/spectrum_table.h"

/* The disk's square, and a controller's overshoot. */
#define A_COORDINATE(name) ST_A_NUMBER(name, -1.5, 1.5)
#define MAX_BORDER_POINTS 1024
#define AT(member) .field = ST_FIELD(st_disk_settings, member)
#define PLACE(by)                                                                                  \
    .selector = ST_FIELD(st_disk_settings, placed_by), .tag = by, .act = move,                     \
    .lifetime = ST_OF_SOUND, .group = ST_GROUP_PLACE,                                              \
    .ends = ST_ENDS(PLACE) | ST_ENDS(PUCK) | ST_ENDS(ANCHOR) | ST_ENDS(LAW) | ST_ENDS(DILATION),   \
    .stale = ST_STALE_MODES
#define PLAN(of) .lifetime = of, .group = ST_GROUP_DISK_PLAN, .stale = ST_STALE_MODES

enum { BY_NAME, BY_POLAR, BY_XY };

static const char *const materials[] = {"wood", "metal", "glass", NULL};
static const char *const places[] = {"wood", "metal", "glass", "centre", "center", NULL};
static const char *const strategies[] = {"dilation", "roughness", NULL};
static const char *const layouts[] = {"paper", "even", NULL};

static bool move(void *target, const st_call *call)
{
    st_disk_settings *settings = target;
    const double *value = call->value;
    if (call->row->tag == BY_NAME)
        settings->place =
            value[0] < ST_MATERIALS ? st_place_of((st_material)value[0]) : (st_place){0, 0};
    else
        settings->place =
            (call->row->tag == BY_XY ? st_place_xy : st_place_polar)(value[0], value[1]);
    return true;
}

static void start(void *settings)
{
    ((st_disk_settings *)settings)->disk = st_disk_default();
}

static const st_row rows[] = {
    {"material", {{ST_A_CHOICE(places), .initial = ST_MATERIALS, AT(material)}}, PLACE(BY_NAME)},
    {"polar",
     {{ST_A_FADER("a radius"), .initial = 1, AT(polar[0])},
      {ST_A_NUMBER("an angle", -1e9, 1e9), .unit = "degrees", AT(polar[1])}},
     PLACE(BY_POLAR)},
    {"xy", {{A_COORDINATE("x"), AT(xy[0])}, {A_COORDINATE("y"), AT(xy[1])}}, PLACE(BY_XY)},
    {"reference",
     {{ST_A_CHOICE(materials)},
      {ST_GLOBAL_DAMPING, AT(disk.reference[0].damping.global)},
      {ST_RELATIVE_DAMPING, AT(disk.reference[0].damping.relative_per_hz)},
      {ST_A_SCALE("SG"), AT(disk.reference[0].dilation_global)},
      {ST_A_STIFFNESS("SR"), AT(disk.reference[0].dilation_relative)},
      {ST_A_FADER("an index"), AT(disk.reference[0].index)},
      {ST_A_FADER("a rate"), AT(disk.reference[0].rate)}},
     .forms = ST_FORM(3) | ST_FORM(5),
     .stride = sizeof(st_substance),
     PLAN(ST_OF_SOUND)},
    {"strategy", {{ST_A_CHOICE(strategies), AT(strategy)}}, PLAN(ST_OF_OBJECT)},
    {"layout", {{ST_A_CHOICE(layouts), AT(disk.layout)}}, PLAN(ST_OF_SOUND)},
    {NULL},
};

const st_table st_disk_table = {rows, sizeof(st_disk_settings), start};

void st_send_classification(st_sink sink, st_damping damping)
{
    const st_classification found = st_classify(damping);
    st_send_word(sink, "material", st_material_name(found.material));
    st_send_numbers(sink, "borders", ST_BORDERS, found.border);
    st_send_numbers(sink, "confidence", ST_MATERIALS, found.confidence);
    st_send_number(sink, "calibrated", found.calibrated);
}

void st_send_place(st_sink sink, st_place place)
{
    double xy[2];
    st_place_to_xy(place, xy);
    st_send_numbers(sink, "xy", 2, xy);
    st_send_numbers(sink, "polar", 2, (double[]){place.radius, place.degrees});
}

static bool classify(void *target, const st_call *call)
{
    const st_disk_inquiry *inquiry = target;
    st_send_classification(inquiry->answers, (st_damping){call->value[0], call->value[1]});
    return true;
}

static bool where(void *target, const st_call *call)
{
    (void)call;
    const st_disk_inquiry *inquiry = target;
    st_send_place(inquiry->answers, inquiry->settings->place);
    return true;
}

static bool references(void *target, const st_call *call)
{
    (void)call;
    const st_disk_inquiry *inquiry = target;
    for (int turn = 0; turn < ST_MATERIALS; turn++)
        st_row_send(st_row_named(rows, "reference"), inquiry->settings, (int)st_disk_material(turn),
                    5, inquiry->answers);
    return true;
}

static bool probe(void *target, const st_call *call)
{
    const st_disk_inquiry *inquiry = target;
    const double x = call->value[0], y = call->value[1];
    const st_damping damping = st_disk_at(&inquiry->settings->disk, st_place_xy(x, y)).damping;
    const st_classification found = st_classify(damping);
    const st_atom atoms[] = {{NULL, x},
                             {NULL, y},
                             {st_material_name(found.material), 0},
                             {NULL, found.confidence[found.material]},
                             {NULL, damping.global},
                             {NULL, damping.relative_per_hz}};
    st_send(inquiry->answers, &(st_message){"probe", ST_COUNT_OF(atoms), atoms});
    return true;
}

static bool box(void *target, const st_call *call)
{
    (void)call;
    st_send_numbers(((const st_disk_inquiry *)target)->answers, "box", 4,
                    (double[]){ST_BOX_LOW.global, ST_BOX_HIGH.global, ST_BOX_LOW.relative_per_hz,
                               ST_BOX_HIGH.relative_per_hz});
    return true;
}

static bool border(void *target, const st_call *call)
{
    const int which = (int)call->value[0] - 1, points = (int)call->value[1];
    double numbers[1 + 2 * MAX_BORDER_POINTS] = {which + 1};
    for (int arc = 0; arc < st_border_arcs(which); arc++) {
        for (int i = 0; i < points; i++) {
            const st_damping point = st_border_point(which, arc, (double)i / (points - 1));
            numbers[1 + 2 * i] = point.global;
            numbers[2 + 2 * i] = point.relative_per_hz;
        }
        st_send_numbers(((const st_disk_inquiry *)target)->answers, "border", 1 + 2 * points,
                        numbers);
    }
    return true;
}

const st_row st_disk_questions[] = {
    {"classify", {{ST_GLOBAL_DAMPING}, {ST_RELATIVE_DAMPING}}, .act = classify},
    {"where", .act = where},
    {"references", .act = references},
    {"probe", {{A_COORDINATE("x")}, {A_COORDINATE("y")}}, .act = probe},
    {"box", .act = box},
    {"border",
     {{ST_A_WHOLE("a border", 1, ST_BORDERS)},
      {ST_A_WHOLE("a number of points", 2, MAX_BORDER_POINTS), .initial = 32}},
     .forms = ST_FORM(1),
     .act = border},
    {NULL},
};
