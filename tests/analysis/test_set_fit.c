#include "analysis/set_fit.h"
#include "analysis/set_keys.h"
#include "base/folders.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <unistd.h>

#define RATE_HZ 16000
#define FRAMES 4000

typedef struct {
    char path[ST_MAX_TEXT];
    st_task task;
    st_set_fit set;
} folder;

static void make_folder(folder *in)
{
    *in = (folder){0};
    st_append(in->path, "%s/struck-set-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    cr_assert(mkdtemp(in->path));
}

static const char *path_in(folder *in, const char *name)
{
    return st_task_text(&in->task, "%s/%s", in->path, name);
}

static bool remove_file(void *in, const char *name)
{
    return remove(path_in(in, name)) == 0;
}

static void remove_folder(folder *in)
{
    st_folder_list(in->path, remove_file, in);
    cr_expect_eq(rmdir(in->path), 0);
    st_task_release(&in->task);
}

static void write_text(folder *in, const char *name, const char *text)
{
    FILE *file = fopen(path_in(in, name), "wb");
    cr_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

/* Sun's format, which has the shortest header: one bar after another, each at its key. */
static void write_bars(folder *in, const char *name, const double *key, int count)
{
    static const unsigned char header[24] = {'.',
                                             's',
                                             'n',
                                             'd',
                                             [7] = 24,
                                             255,
                                             255,
                                             255,
                                             255,
                                             [15] = 3,
                                             [18] = RATE_HZ >> 8,
                                             RATE_HZ & 255,
                                             [23] = 1};
    FILE *file = fopen(path_in(in, name), "wb");
    cr_assert(file && fwrite(header, sizeof header, 1, file) == 1);
    for (int n = 0; n < count * FRAMES; n++) {
        const double t = (double)(n % FRAMES) / RATE_HZ;
        const double phase = ST_TWO_PI * st_hz_of_pitch(key[n / FRAMES]) * t;
        const unsigned sample = (unsigned)lround(15000 * sin(phase) * exp(-20 * t) +
                                                 8000 * sin(4 * phase) * exp(-40 * t));
        fputc((int)(sample >> 8 & 255), file);
        fputc((int)(sample & 255), file);
    }
    cr_assert_eq(fclose(file), 0);
}

static void write_bar(folder *in, const char *name, double key)
{
    write_bars(in, name, &key, 1);
}

static void expect_notes(folder *in, const char *path, const char *expected)
{
    cr_assert(st_fit_set(&in->task, path, (st_fit_options){1, 16}, &in->set), "%s",
              in->task.failure);
    char places[ST_MAX_TEXT] = "";
    for (int i = 0; i < in->set.count; i++)
        st_append(places, "%s%d:%ld", i ? " " : "", in->set.note[i].key,
                  lround(in->set.note[i].velocity));
    cr_expect_str_eq(places, expected);
    cr_expect_eq(atomic_load(&in->task.percent), 100);
}

static void expect_line(const folder *in, const char *part)
{
    int found = 0;
    for (int i = 0; i < in->set.lines; i++)
        found += strstr(in->set.report[i], part) != NULL;
    cr_expect(found == 1, "%d lines have '%s'", found, part);
}

Test(set_fit, reports_every_file_and_lets_a_later_take_stand_in)
{
    folder in;
    make_folder(&in);
    write_bar(&in, "C4 pp.au", 60.2);
    write_text(&in, "C4 ff rr1.au", "no sound at all");
    write_bar(&in, "C4 ff rr2.au", 60);
    write_bar(&in, "C4 ff rr3.au", 60);
    write_text(&in, "E4 ff.m4a", "    ftypM4A ");
    write_text(&in, "notes.txt", "");
    expect_notes(&in, in.path, "60:64 60:127");
    cr_expect_eq(in.set.lines, 6);
    expect_line(&in, "C4 pp.au: key 60, velocity 64, +20 cents");
    expect_line(&in, "C4 ff rr1.au: left out: it is not an audio file");
    expect_line(&in, "C4 ff rr3.au: passed over: C4 ff rr2.au has the same");
    expect_line(&in, "(m4a), which libsndfile cannot read: convert it to WAV");
    expect_line(&in, "notes.txt: passed over");
    remove_folder(&in);
}

Test(set_fit, moves_all_names_to_the_octave_that_most_of_them_sound_in)
{
    for (int octaves = -1; octaves <= 1; octaves++) {
        folder in;
        make_folder(&in);
        const int c = 60 + 12 * octaves;
        write_bar(&in, "C4.au", c);
        write_bar(&in, "E4.au", c + 4);
        write_bar(&in, "G4.au", c + 9); /* the name is trusted */
        expect_notes(&in, in.path, st_task_text(&in.task, "%d:127 %d:127 %d:127", c, c + 4, c + 7));
        cr_expect_eq(in.set.lines, 3 + (octaves != 0));
        remove_folder(&in);
    }
}

Test(set_fit, keeps_a_key_that_is_a_number_and_warns)
{
    folder in;
    make_folder(&in);
    write_bar(&in, "48.au", 60);
    write_bar(&in, "55.au", 67);
    expect_notes(&in, in.path, "48:127 55:127");
    expect_line(&in, "warning: most notes");
    remove_folder(&in);
}

Test(set_fit, hears_the_keys_if_the_names_have_none_or_only_count)
{
    static const char *const names[][3] = {{"cup.au", "jar.au", "mug.au"},
                                           {"cup 21.au", "cup 22.au", "cup 23.au"}};
    for (int i = 0; i < ST_COUNT_OF(names); i++) {
        folder in;
        make_folder(&in);
        write_bar(&in, names[i][0], 71.3);
        write_bar(&in, names[i][1], 64.8);
        write_bar(&in, names[i][2], 71);
        expect_notes(&in, in.path, "65:127 71:127");
        expect_line(&in, "key 65 by its sound, velocity 127, -20 cents");
        remove_folder(&in);
    }
}

Test(set_fit, finds_the_samples_of_an_sfz_whatever_their_capitals_and_cuts_them)
{
    folder in;
    make_folder(&in);
    write_bars(&in, "Two Bars.au", (double[]){60, 67}, 2);
    write_text(&in, "set.SFZ",
               "<group> sample=.\\two bars.AU <region> key=67 offset=4000 hivel=80 "
               "<region> key=60 end=3999 <region> key=70 sample=gone.wav");
    expect_notes(&in, path_in(&in, "set.SFZ"), "60:127 67:80");
    cr_expect_float_eq(in.set.note[1].fit.mode[0].freq_hz, st_hz_of_pitch(67), 0.1);
    cr_expect_eq(in.set.note[0].fit.strikes, 1);
    expect_line(&in, "gone.wav: left out: no such file");
    remove_folder(&in);
}

static void expect_refusal(folder *in, const char *path, const char *cause)
{
    cr_expect(!st_fit_set(&in->task, path, (st_fit_options){1, 16}, &in->set));
    cr_expect(strstr(in->task.failure, cause), "%s", in->task.failure);
    in->task.failure[0] = '\0';
}

Test(set_fit, a_refusal_says_why)
{
    folder in;
    make_folder(&in);
    expect_refusal(&in, path_in(&in, "gone"), "no such folder");
    expect_refusal(&in, in.path, "empty");
    write_text(&in, "notes.txt", "");
    expect_refusal(&in, in.path, "no notes");
    write_text(&in, "C4.wav", "");
    expect_refusal(&in, in.path, "none of its sound files");
    expect_line(&in, "C4.wav: left out: it is empty");
    for (int i = 0; i < ST_MAX_SET_NOTES; i++)
        write_text(&in, st_task_text(&in.task, "midi%d v%d.wav", i % 128, 1 + i / 128), "");
    write_text(&in, "midi1 v9.wav", "");
    expect_refusal(&in, in.path, "a set holds 1024");
    atomic_store(&in.task.cancelled, true);
    expect_refusal(&in, in.path, "cancelled");
    remove_folder(&in);
}
