/* [tables struck/name] posts each row of that object's tables, as "row: name is_setting". */
#include "pd/common/object.h"

static t_class *tables_class;

static void *tables_new(t_symbol *name)
{
    pd_typedmess(&pd_objectmaker, name, 0, NULL);
    st_object *object = (st_object *)pd_newest();
    const st_row *row = NULL;
    for (int i = 0; object && (row = st_interface_row_at(object->interface, i)); i++)
        post("row: %s %d", row->name, row->lifetime != ST_NOT_KEPT);
    if (object)
        pd_free(&object->pd.ob_pd);
    return pd_new(tables_class);
}

void tables_setup(void)
{
    tables_class = class_new(gensym("tables"), (t_newmethod)(t_method)tables_new, NULL,
                             sizeof(t_object), 0, A_SYMBOL, A_NULL);
}
