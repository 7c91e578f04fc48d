/* Analyses sound files through the C interface, and prints what it is told. Then it writes the
 * result as a preset, twice under one name, and reads that back.
 * Usage: analyse FILE... */
#include "struck.h"

#include <stdio.h>

#define PRESET "r\xC3\xA9sultat \xE9\x90\x98.txt" /* beyond any one code page of Windows */

static void print(void *context, const struck_message *report)
{
    (void)context;
    printf("%s", report->name);
    for (int i = 0; i < report->count; i++) {
        if (report->atom[i].text)
            printf(" %s", report->atom[i].text);
        else
            printf(" %g", report->atom[i].number);
    }
    putchar('\n');
}

int main(int argc, char **argv)
{
    struck *instrument = struck_new(1, 48000);
    if (!instrument)
        return 1;
    struck_listen(instrument, print, NULL);
    bool good = true;
    for (int i = 1; good && i < argc; i++) {
        good = struck_set_word(instrument, "analyse", argv[i]);
        while (struck_poll(instrument))
            continue;
    }
    for (int i = 0; i < 2; i++)
        good = good && struck_save(instrument, PRESET);
    good = good && struck_load(instrument, PRESET);
    if (!good)
        printf("error %s\n", struck_error(instrument));
    struck_free(instrument);
    return !good;
}
