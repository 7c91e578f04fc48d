/* [tables struck/name] posts each row of that object's tables, as
 * "row: name|lifetime|its value in a new object|what it takes". */
#include "pd/common/object.h"

static t_class *tables_class;

/* Leaves the text empty for a row that stores nothing, or is not in force. */
static void append_value(st_object *object, const st_row *row, char *text)
{
    const st_table *table = object->interface->table;
    st_atom atoms[ST_MAX_VALUES];
    int count = 0;
    if (object->interface->other_row_at) {
        struck *instrument = struck_new(1, 48000);
        count = instrument ? struck_get(instrument, row->name, atoms, ST_MAX_VALUES) : 0;
        struck_free(instrument);
    } else if (table && st_row_named(table->rows, row->name) == row && !row->is_list &&
               !row->stride && row->argument[0].field.size &&
               st_row_in_force(row, st_object_settings(object))) {
        count = st_row_count(row, st_object_settings(object));
        st_row_read(row, st_object_settings(object), 0, count, atoms);
    }
    if (count > 0 && count <= ST_MAX_ARGUMENTS && !row->is_list)
        st_append_message(text, &(st_message){"", count, atoms});
}

static void post_row(st_object *object, const st_row *row)
{
    char value[ST_MAX_TEXT] = "", takes[ST_MAX_TEXT] = "";
    append_value(object, row, value);
    st_row_describe(row, takes);
    post("row: %s|%d|%s|%s", row->name, row->lifetime, value, takes);
}

static void *tables_new(t_symbol *name)
{
    pd_typedmess(&pd_objectmaker, name, 0, NULL);
    st_object *object = (st_object *)pd_newest();
    const st_row *row = NULL;
    for (int i = 0; object && (row = st_interface_row_at(object->interface, i)); i++)
        post_row(object, row);
    if (object)
        pd_free(&object->pd.ob_pd);
    return pd_new(tables_class);
}

void tables_setup(void)
{
    tables_class = class_new(gensym("tables"), (t_newmethod)(t_method)tables_new, NULL,
                             sizeof(t_object), 0, A_SYMBOL, A_NULL);
}
