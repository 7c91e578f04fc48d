/* Pd as the core's host: its files, arrays and clock. */
#ifndef STRUCK_PD_HOST_H
#define STRUCK_PD_HOST_H

#include "base/files.h"

#include <m_pd.h>

typedef struct {
    st_host host;
    t_canvas *canvas;
    t_clock *clock;
} st_pd_host;

/* Call it from a constructor. When the core asks to be woken, `poll` gets the object. */
void st_pd_host_init(st_pd_host *host, void *object, void (*poll)(void *object));
void st_pd_host_free(st_pd_host *host);

#endif
