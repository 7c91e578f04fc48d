/* [materialspace]: what an object is made of, as a place on a disk. */
#include "base/maths.h"
#include "model/disk.h"
#include "pd/common/chain.h"
#include "pd/common/material.h"
#include "pd/common/send.h"

/* The disk's square, and a controller's overshoot. */
#define MAX_COORDINATE 1.5
#define MAX_DEGREES 1e9
#define BORDER_POINTS 32
#define MAX_BORDER_POINTS 1024
/* What [roughmod~] starts with. */
#define NEUTRAL_RATE 0.3

typedef enum { DILATION, ROUGHNESS, NO_STRATEGY } strategy;

static const char *const strategies[] = {"dilation", "roughness", NULL};
static const char *const layouts[] = {"paper", "even", NULL};
static const char *const materials[] = {"wood", "metal", "glass", "centre", "center", NULL};

static t_class *materialspace_class;

typedef struct {
    st_link link;
    t_outlet *info;
    st_disk disk;
    st_place place;
    strategy chosen;
    strategy in_force; /* the one whose messages the chain has had */
    st_substance here;
    st_classification classification;
} t_materialspace;

static void send_classification(t_outlet *outlet, const st_classification *classification)
{
    st_send_word(outlet, "material", st_material_name(classification->material));
    st_send_numbers(outlet, "borders", ST_BORDERS, classification->border);
    st_send_numbers(outlet, "confidence", ST_MATERIALS, classification->confidence);
    st_send_number(outlet, "calibrated", classification->calibrated);
}

static void send_dilation(t_outlet *outlet, double global, double relative)
{
    st_send_numbers(outlet, "dilation", 2, (double[]){global, relative});
}

/* Takes back what the other strategy has sent. The type goes out only here, so that a user's
 * `type fm` outlasts a move. */
static void switch_strategy(t_materialspace *x)
{
    t_outlet *outlet = x->link.outlet;
    const strategy from = x->in_force, to = x->chosen;
    x->in_force = to;
    if (from == DILATION && to == ROUGHNESS)
        send_dilation(outlet, 1, 0);
    if (from == ROUGHNESS && to == DILATION) {
        st_send_number(outlet, "index", 0);
        st_send_number(outlet, "rate", NEUTRAL_RATE);
    }
    if (from == ROUGHNESS || to == ROUGHNESS)
        st_send_word(outlet, "type", "am");
}

static void locate(t_materialspace *x)
{
    x->here = st_disk_at(&x->disk, x->place);
    x->classification = st_classify(x->here.damping);
}

static void materialspace_send(void *object)
{
    t_materialspace *x = object;
    t_outlet *outlet = x->link.outlet;
    locate(x);
    send_classification(x->info, &x->classification);
    if (x->in_force != x->chosen || !x->link.sent)
        switch_strategy(x);
    if (x->chosen == DILATION)
        send_dilation(outlet, x->here.dilation_global, x->here.dilation_relative);
    if (x->chosen == ROUGHNESS)
        st_send_number(outlet, "rate", x->here.rate);
    if (x->chosen == ROUGHNESS) /* still, after whatever the outlet led to */
        st_send_number(outlet, "index", x->here.index);
    st_send_damping(outlet, x->here.damping);
}

static bool move(t_materialspace *x, st_place place)
{
    x->place = place;
    return st_link_changed(x);
}

static bool materialspace_polar(void *object, const st_message *message)
{
    double radius = 0, degrees = 0;
    return message->argc == 2 && st_fader_at(message, 0, &radius) &&
           st_number_at(message, 1, -MAX_DEGREES, MAX_DEGREES, &degrees) &&
           move(object, st_place_polar(radius, degrees));
}

static bool materialspace_xy(void *object, const st_message *message)
{
    double xy[2];
    return st_read_numbers(message, 2, -MAX_COORDINATE, MAX_COORDINATE, xy) &&
           move(object, st_place_xy(xy[0], xy[1]));
}

static bool materialspace_material(void *object, const st_message *message)
{
    int material = 0;
    return st_read_choice(message, materials, &material) &&
           move(object,
                material < ST_MATERIALS ? st_place_of((st_material)material) : (st_place){0, 0});
}

static bool materialspace_reference(void *object, const st_message *message)
{
    t_materialspace *x = object;
    const int argc = message->argc;
    int material = 0;
    if ((argc != 3 && argc != 5 && argc != 7) || !st_choice_at(message, 0, materials, &material) ||
        material >= ST_MATERIALS)
        return false;
    st_substance read = x->disk.reference[material];
    if (!st_damping_at(message, 1, &read.damping) ||
        (argc > 3 && !st_stretch_at(message, 3, &read.dilation_global, &read.dilation_relative)) ||
        (argc > 5 &&
         !(st_fader_at(message, 5, &read.index) && st_fader_at(message, 6, &read.rate))))
        return false;
    x->disk.reference[material] = read;
    return st_link_changed(x);
}

static bool materialspace_strategy(void *object, const st_message *message)
{
    t_materialspace *x = object;
    int choice = 0;
    if (!st_read_choice(message, strategies, &choice))
        return false;
    x->chosen = (strategy)choice;
    return st_link_changed(x);
}

static bool materialspace_layout(void *object, const st_message *message)
{
    t_materialspace *x = object;
    int choice = 0;
    if (!st_read_choice(message, layouts, &choice))
        return false;
    x->disk.layout = (st_layout)choice;
    return st_link_changed(x);
}

static bool materialspace_reset(void *object, const st_message *message)
{
    t_materialspace *x = object;
    if (message->argc != 0)
        return false;
    x->disk = st_disk_default();
    x->place = (st_place){0, 0};
    x->chosen = DILATION;
    return st_link_reset(x, message);
}

static bool materialspace_classify(void *object, const st_message *message)
{
    const t_materialspace *x = object;
    st_damping damping;
    if (message->argc != 2 || !st_damping_at(message, 0, &damping))
        return false;
    const st_classification classification = st_classify(damping);
    send_classification(x->info, &classification);
    return true;
}

/* An answer of numbers, one of which gives way to the name of a material. */
static void answer(const t_materialspace *x, const char *selector, int count, const double *numbers,
                   int name_at, st_material material)
{
    t_atom atoms[6];
    for (int i = 0; i < count; i++)
        SETFLOAT(&atoms[i], (t_float)numbers[i]);
    SETSYMBOL(&atoms[name_at], gensym(st_material_name(material)));
    outlet_anything(x->info, gensym(selector), count, atoms);
}

static bool materialspace_references(void *object, const st_message *message)
{
    const t_materialspace *x = object;
    if (message->argc != 0)
        return false;
    for (int turn = 0; turn < ST_MATERIALS; turn++) {
        const st_material material = st_disk_material(turn);
        const st_substance *s = &x->disk.reference[material];
        const double numbers[] = {0, s->damping.global, s->damping.relative_per_hz,
                                  s->dilation_global, s->dilation_relative};
        answer(x, "reference", ST_COUNT_OF(numbers), numbers, 0, material);
    }
    return true;
}

static bool materialspace_where(void *object, const st_message *message)
{
    const t_materialspace *x = object;
    if (message->argc != 0)
        return false;
    double xy[2];
    st_place_to_xy(x->place, xy);
    st_send_numbers(x->info, "xy", 2, xy);
    st_send_numbers(x->info, "polar", 2, (double[]){x->place.radius, x->place.degrees});
    return true;
}

static bool materialspace_probe(void *object, const st_message *message)
{
    const t_materialspace *x = object;
    double xy[2];
    if (!st_read_numbers(message, 2, -MAX_COORDINATE, MAX_COORDINATE, xy))
        return false;
    const st_damping damping = st_disk_at(&x->disk, st_place_xy(xy[0], xy[1])).damping;
    const st_classification classification = st_classify(damping);
    const double numbers[] = {xy[0],
                              xy[1],
                              0,
                              classification.confidence[classification.material],
                              damping.global,
                              damping.relative_per_hz};
    answer(x, "probe", ST_COUNT_OF(numbers), numbers, 2, classification.material);
    return true;
}

static bool materialspace_box(void *object, const st_message *message)
{
    const t_materialspace *x = object;
    if (message->argc != 0)
        return false;
    st_send_numbers(x->info, "box", 4,
                    (double[]){ST_BOX_LOW.global, ST_BOX_HIGH.global, ST_BOX_LOW.relative_per_hz,
                               ST_BOX_HIGH.relative_per_hz});
    return true;
}

static bool materialspace_border(void *object, const st_message *message)
{
    const t_materialspace *x = object;
    int border = 0, points = BORDER_POINTS;
    if (message->argc > 2 || !st_whole_at(message, 0, 1, ST_BORDERS, &border) ||
        (message->argc == 2 && !st_whole_at(message, 1, 2, MAX_BORDER_POINTS, &points)))
        return false;
    double numbers[1 + 2 * MAX_BORDER_POINTS] = {border};
    for (int arc = 0; arc < st_border_arcs(border - 1); arc++) {
        for (int i = 0; i < points; i++) {
            const st_damping point = st_border_point(border - 1, arc, (double)i / (points - 1));
            numbers[1 + 2 * i] = point.global;
            numbers[2 + 2 * i] = point.relative_per_hz;
        }
        st_send_numbers(x->info, "border", 1 + 2 * points, numbers);
    }
    return true;
}

static void print_substance(const char *name, const st_substance *s)
{
    post("materialspace: %s: damping %g %g, dilation %g %g, index %g, rate %g", name,
         s->damping.global, s->damping.relative_per_hz, s->dilation_global, s->dilation_relative,
         s->index, s->rate);
}

static void materialspace_print(void *object)
{
    t_materialspace *x = object;
    locate(x);
    post("materialspace: polar %g %g, layout %s, strategy %s: %s by the borders", x->place.radius,
         x->place.degrees, layouts[x->disk.layout], strategies[x->chosen],
         st_material_name(x->classification.material));
    print_substance("here", &x->here);
    for (int turn = 0; turn < ST_MATERIALS; turn++)
        print_substance(st_material_name(st_disk_material(turn)),
                        &x->disk.reference[st_disk_material(turn)]);
}

#define TAKES_XY "two coordinates from -1 to 1"

static const st_method methods[] = {
    {"polar", materialspace_polar, "a radius from 0 to 1 and an angle in degrees"},
    {"xy", materialspace_xy, TAKES_XY},
    {"material", materialspace_material, "wood, metal, glass or centre"},
    {"reference", materialspace_reference,
     "wood, metal or glass, then " ST_TAKES_DAMPING "; optionally " ST_TAKES_STRETCH(
         "SG", "SR") "; and after those optionally an index and a rate from 0 to 1"},
    {"strategy", materialspace_strategy, "dilation or roughness"},
    {"layout", materialspace_layout, "paper or even"},
    {"classify", materialspace_classify, "two numbers: " ST_TAKES_DAMPING},
    {"references", materialspace_references, ST_TAKES_NOTHING},
    {"where", materialspace_where, ST_TAKES_NOTHING},
    {"probe", materialspace_probe, TAKES_XY},
    {"box", materialspace_box, ST_TAKES_NOTHING},
    {"border", materialspace_border, "1, 2 or 3, and optionally from 2 to 1024 points"},
    {"reset", materialspace_reset, ST_TAKES_NOTHING},
    {"bang", st_link_bang, ST_TAKES_NOTHING},
    {"print", st_link_print, ST_TAKES_NOTHING},
    {"seed", st_link_seed, ST_TAKES_SEED},
    {NULL, NULL, NULL},
};

static const st_interface materialspace_interface = {"materialspace", methods, st_link_pass};

static void *materialspace_new(t_symbol *name, int argc, t_atom *argv)
{
    (void)name;
    t_materialspace *x = st_object_new(materialspace_class, &materialspace_interface);
    x->link.outlet = outlet_new(&x->link.object.pd, NULL);
    x->info = outlet_new(&x->link.object.pd, NULL);
    x->link.send = materialspace_send;
    x->link.print = materialspace_print;
    x->disk = st_disk_default();
    x->in_force = NO_STRATEGY;
    st_object_read_flags(&x->link.object, argc, argv);
    return x;
}

ST_EXPORT void materialspace_setup(void);
void materialspace_setup(void)
{
    materialspace_class =
        st_class_new(&materialspace_interface, materialspace_new, NULL, sizeof(t_materialspace));
}
