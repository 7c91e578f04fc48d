#include "pd/common/text.h"

#include <stdio.h>

bool st_read_text(const st_message *message, int first, char text[MAXPDSTRING])
{
    int length = 0;
    for (int i = first; i < message->argc && length < MAXPDSTRING; i++) {
        char number[MAXPDSTRING];
        const char *word = st_word_at(message, i);
        if (!word)
            atom_string(&message->argv[i], number, sizeof number);
        length += snprintf(text + length, (size_t)(MAXPDSTRING - length), "%s%s",
                           i > first ? " " : "", word ? word : number);
    }
    return length > 0 && length < MAXPDSTRING;
}
