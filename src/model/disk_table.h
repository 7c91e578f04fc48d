/* The stage of [materialspace]: its settings, and the questions that it answers. */
#ifndef STRUCK_MODEL_DISK_TABLE_H
#define STRUCK_MODEL_DISK_TABLE_H

#include "base/table.h"
#include "model/disk.h"

typedef enum { ST_BY_DILATION, ST_BY_ROUGHNESS } st_strategy;

typedef struct {
    st_disk disk;
    st_strategy strategy;
    st_place place;
    int placed_by; /* which of the next three gave the place */
    int material;
    double polar[2], xy[2];
} st_disk_settings;

extern const st_table st_disk_table;

/* The target of the questions. */
typedef struct {
    const st_disk_settings *settings;
    st_sink answers;
} st_disk_inquiry;

extern const st_row st_disk_questions[];

/* `material`, `borders`, `confidence` and `calibrated` */
void st_send_classification(st_sink sink, st_damping damping);
/* `xy` and `polar` */
void st_send_place(st_sink sink, st_place place);

#endif
