/* Works out the model of the latest note, and reports what has changed in each layer. */
#ifndef STRUCK_INSTRUMENT_MONITOR_H
#define STRUCK_INSTRUMENT_MONITOR_H

#include "instrument/chain.h"

#define ST_MAX_REPORTS 32

typedef struct {
    const char *name;
    bool middle;
    int count;
    st_atom atom[ST_MAX_VALUES];
} st_report;

typedef struct {
    st_sink sink;
    st_chain chain;
    st_report sent[ST_MAX_REPORTS]; /* the last of each name, oldest first */
    int reports;
    uint64_t restart;
    bool was_rough; /* the disk gave roughness */
    bool warned;    /* that sidebands are lost, and they still are */
} st_monitor;

void st_monitor_free(st_monitor *monitor);

/* After a restart of the patch, or if `afresh`, the middle layer is reported whole. `placed` also
 * reports the place on the disk. */
void st_monitor_update(st_monitor *monitor, const st_patch *patch, const st_note_settings *settings,
                       bool afresh, bool placed);
/* Reports whether the sound differs from what was last loaded or saved. */
void st_monitor_set_changed(st_monitor *monitor, bool changed);
/* Sends the last report of each name again. */
void st_monitor_repeat(const st_monitor *monitor);

/* Answers a question of the disk or of the damping. False if the row refuses it. */
bool st_monitor_ask(st_monitor *monitor, const st_patch *patch, const st_note_settings *settings,
                    const st_row *question, const st_message *message);

/* In editing.c. `overrides word…` */
void st_send_overrides(st_sink sink, const st_patch *patch);

#endif
