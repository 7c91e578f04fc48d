#include "geometry/form.h"

/* A patch keeps six digits. */
#define TOLERANCE 2e-5

const char *st_form_verb(st_form_kind kind)
{
    static const char *const verbs[] = {"outline", "profile", "beam", "mesh"};
    return verbs[kind];
}

static st_vector corner(const st_form *form, int first)
{
    return (st_vector){{form->mm[first], form->mm[first + 1], 0}};
}

static st_box box_of(const st_form *form)
{
    st_box box = ST_EMPTY_BOX;
    for (int i = 0; i < form->count; i += 2)
        st_box_include(&box, corner(form, i));
    return box;
}

static bool polygons_alike(const st_form *from, const st_form *to, st_similarity *similarity)
{
    const st_box old = box_of(from), box = box_of(to);
    const double size = st_box_size(&box);
    similarity->scale = size / st_box_size(&old);
    similarity->shift = st_plus(box.low, -similarity->scale, old.low);
    if (to->kind == ST_PROFILE) /* it cannot move away from its axis */
        similarity->shift.at[0] = 0;
    for (int i = 0; i < to->count; i += 2) {
        const st_vector moved = st_plus(similarity->shift, similarity->scale, corner(from, i));
        if (!(st_length(st_minus(moved, corner(to, i))) < TOLERANCE * size))
            return false;
    }
    return true;
}

static bool beams_alike(const st_form *from, const st_form *to, st_similarity *similarity)
{
    similarity->scale = to->mm[0] / from->mm[0];
    for (int i = 0; i < to->count; i++)
        if (fabs(similarity->scale * from->mm[i] - to->mm[i]) > TOLERANCE * to->mm[i])
            return false;
    return true;
}

bool st_forms_alike(const st_form *from, const st_form *to, st_similarity *similarity)
{
    *similarity = (st_similarity){1, {{0}}};
    if (from->kind != to->kind || from->count != to->count)
        return false;
    if (to->kind == ST_MESH)
        return st_same_text(from->name, to->name);
    return (to->kind == ST_BEAM ? beams_alike : polygons_alike)(from, to, similarity);
}
