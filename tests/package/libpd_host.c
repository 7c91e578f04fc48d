/* A host of libpd with struck linked in. One instance of Pd opens the patch and is freed. Then
 * several play it at once, each on a thread, and write half a second of floats to 0.raw, 1.raw…
 * Usage: libpd_host SEARCH-PATH PATCH [PRESET-FOLDER] */
#include "pd/single/struck_pd.h"

#include <pthread.h>
#include <stdio.h>

enum { INSTANCES = 4, RATE = 48000, TICK = 64, TICKS = RATE / 2 / TICK };

/* From z_libpd.h, which Debian 12 lacks. */
int libpd_init(void);
void *libpd_new_instance(void);
void libpd_set_instance(void *instance);
void libpd_free_instance(void *instance);
void libpd_add_to_search_path(const char *path);
int libpd_init_audio(int inputs, int outputs, int rate);
void *libpd_openfile(const char *name, const char *folder);
int libpd_float(const char *receiver, float number);
int libpd_process_float(int ticks, const float *input, float *output);

typedef struct {
    void *pd;
    pthread_t thread;
    float sound[TICKS * TICK];
} player;

static void open_patch(player *x, char **argv)
{
    x->pd = libpd_new_instance();
    libpd_set_instance(x->pd);
    libpd_init_audio(0, 1, RATE);
    libpd_add_to_search_path(argv[1]);
    libpd_openfile(argv[2], ".");
}

static player players[INSTANCES];

static void *play(void *context)
{
    player *x = context;
    libpd_set_instance(x->pd);
    libpd_float("instance", (float)(x - players));
    libpd_process_float(TICKS, NULL, x->sound);
    return NULL;
}

int main(int argc, char **argv)
{
    libpd_init();
    struck_setup();
    struck_setup();
    if (argc < 3 || (argc > 3 && !struck_setup_presets(argv[3])))
        return 1;

    static player first;
    open_patch(&first, argv);
    for (int i = 0; i < INSTANCES; i++)
        open_patch(&players[i], argv);
    libpd_free_instance(first.pd);

    for (int i = 0; i < INSTANCES; i++)
        pthread_create(&players[i].thread, NULL, play, &players[i]);
    for (int i = 0; i < INSTANCES; i++) {
        pthread_join(players[i].thread, NULL);
        char name[16];
        snprintf(name, sizeof name, "%d.raw", i);
        FILE *file = fopen(name, "wb");
        if (!file || fwrite(players[i].sound, sizeof players[i].sound, 1, file) != 1 ||
            fclose(file) != 0)
            return 1;
    }
    for (int i = 0; i < INSTANCES; i++)
        libpd_free_instance(players[i].pd);
    return 0;
}
