/* What a table says to people: the arguments that a row takes, and the settings in force. */
#include "base/table.h"

#define LINE_CHARS 80

static void describe_argument(const st_argument *argument, char *text)
{
    const char *const *choice = argument->choices;
    for (int i = 0; choice && choice[i]; i++)
        st_append(text, "%s%s", i == 0 ? "" : (choice[i + 1] ? ", " : " or "), choice[i]);
    if (choice)
        return;
    st_append(text, "%s", argument->label ? argument->label : "0 or 1");
    if (!argument->label || argument->kind >= ST_WORD || argument->high >= FLT_MAX)
        return;
    if (argument->low == DBL_MIN)
        st_append(text, " above 0 and up to %.9g", argument->high);
    else
        st_append(text, argument->kind == ST_WHOLE ? " from %.0f to %.0f" : " from %g to %g",
                  argument->low, argument->high);
    if (argument->unit)
        st_append(text, " %s", argument->unit);
}

void st_row_describe(const st_row *row, char text[ST_MAX_TEXT])
{
    const st_argument *last = st_row_argument(row, ST_MAX_ARGUMENTS);
    if (last->kind == ST_NO_ARGUMENT)
        st_append(text, "no arguments");
    for (int i = 0; last->kind != ST_NO_ARGUMENT && &row->argument[i] <= last; i++) {
        const bool ends_a_form = &row->argument[i] == last || (row->forms & ST_FORM(i + 1));
        if (i > 0)
            st_append(text, "%s",
                      row->forms & ST_FORM(i) ? ", then optionally "
                                              : (ends_a_form ? " and " : ", "));
        describe_argument(&row->argument[i], text);
    }
    if ((row->forms & ST_FORM(0)) && !row->is_list)
        st_append(text, ", or no arguments");
    if (row->rule)
        st_append(text, "; %s", row->rule);
}

typedef struct {
    char line[ST_MAX_TEXT];
    st_sink sink;
} printer;

static void print_setting(void *context, const st_message *setting)
{
    printer *out = context;
    char text[ST_MAX_TEXT] = "";
    st_append_message(text, setting);
    if (out->line[0] && strlen(out->line) + strlen(text) > LINE_CHARS) {
        st_send_word(out->sink, "post", out->line);
        out->line[0] = '\0';
    }
    st_append(out->line, "%s%s", out->line[0] ? ", " : "", text);
}

void st_table_print(const st_table *table, const void *settings, st_sink sink)
{
    printer out = {"", sink};
    for (const st_row *row = table->rows; row->name; row++) {
        const bool stores = row->selector.size || st_row_argument(row, 1)->field.size;
        for (int part = 0; stores && st_row_in_force(row, settings) && part < st_row_parts(row);
             part++) {
            const int count =
                st_row_count(row, (const char *)settings + (size_t)part * row->stride);
            if (count > 1 || !row->stride)
                st_row_send(row, settings, part, count, (st_sink){print_setting, &out});
        }
    }
    if (out.line[0])
        st_send_word(sink, "post", out.line);
}
