/* What one file's name may say of its note. file_names.h decides, from all the names of a set. */
#ifndef STRUCK_ANALYSIS_NAME_CLUES_H
#define STRUCK_ANALYSIS_NAME_CLUES_H

#include <stdbool.h>

#define ST_MOST_CLUES 8
#define ST_NO_CLUE (-1)

typedef struct {
    int value;
    int at; /* its place in the name */
} st_clue;

typedef struct {
    st_clue clue[ST_MOST_CLUES];
    int count;
} st_clues;

typedef struct {
    st_clues notes;   /* as keys, with C4 at 60. Those in capitals, if there are any */
    st_clues numbers; /* that no word explains */
    /* Each of these may be ST_NO_CLUE. */
    st_clue key; /* midi60 */
    int layer;   /* v3 */
    int take;    /* rr2 */
    int mark;    /* from pppp at 0 to ffff */
    int force;   /* from softest at 0 to hardest, which may also describe a mallet */
} st_name_clues;

st_name_clues st_clues_of(const char *file_name);

/* Reads a note such as C4, f#3, Db-1 or Cs4 from the start of a text, with C4 at 60. Returns what
 * follows it, or NULL if there is none. */
const char *st_read_note(const char *text, int *key);

#endif
