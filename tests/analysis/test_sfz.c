#include "analysis/samples.h"
#include "analysis/sfz.h"

#include <stdlib.h>

typedef struct {
    st_task task;
    st_sample_list list;
    const char *text;
    size_t size;
} reading;

static const char *load(void *context, const char *name, size_t limit, char **bytes, size_t *size)
{
    const reading *read = context;
    const char *part = "<region> sample=$DIR/in.wav key=$KEY";
    const bool first = st_same_text(name, "set.sfz");
    if (!first && !st_same_text(name, "maps/a part.sfz"))
        return "no such file";
    *size = first ? read->size : strlen(part);
    *size = *size < limit ? *size : limit;
    *bytes = memcpy(malloc(*size + 1), first ? read->text : part, *size);
    return NULL;
}

static bool read_bytes(reading *read, const char *text, size_t size)
{
    *read = (reading){.text = text, .size = size};
    return st_sfz_read(&read->task, (st_sfz_files){load, read}, "set.sfz", &read->list);
}

static void expect_sfz(const char *text, const char *expected, const char *last_name)
{
    reading read;
    cr_assert(read_bytes(&read, text, strlen(text)), "%s", read.task.failure);
    char places[ST_MAX_TEXT];
    write_places(&read.list, places);
    cr_expect(st_same_text(places, expected), "%s gives %s", text, places);
    if (last_name)
        cr_expect_str_eq(read.list.sample[read.list.count - 1].name, last_name);
    st_task_release(&read.task);
}

Test(sfz, a_region_inherits_from_its_group_master_and_global)
{
    expect_sfz("<global> hivel=100 <master> key=50 <group> hivel=40 <region> sample=a.wav "
               "<region> sample=b.wav key=52 <group> <region> sample=c.wav hivel=90 "
               "<region> sample=d.wav <master> <region> sample=e.wav <curve> key=1 "
               "<global> <region> sample=f.wav key=9",
               "50:40 52:40 50:90 50:100 ?:100 9:127", "f.wav");
}

Test(sfz, the_key_is_where_the_sample_plays_as_recorded)
{
    expect_sfz("<group> sample=a.wav <region> lokey=c4 hikey=e4 pitch_keycenter=C#4 "
               "<region> key=eb3 <region> lokey=70 hikey=70 <region> key=60 pitch_keycenter=62 "
               "<region> key=60 transpose=12 <region> key=60 tune=-50 <region> key=60 tune=+100 "
               "<region> key=40 pitch_keycenter=60 pitch_keytrack=0 "
               "<region> lokey=1 hikey=9 pitch_keycenter=sample <control> octave_offset=1 "
               "note_offset=-2 <region> key=60",
               "61:127 51:127 70:127 62:127 48:127 60:127 59:127 40:127 ?:127 70:127", NULL);
}

Test(sfz, paths_have_spaces_and_backslashes_among_comments_and_windows_line_ends)
{
    expect_sfz("\xEF\xBB\xBF// <region> sample=no.wav\r\n<control>\r\ndefault_path=..\\My Samples\\"
               "\r\n/* <region>\r\n sample=no.wav */<REGION>KEY=60\tsample=soft\\C 4 (1).wav "
               "hivel = 64 // key=1\r\n",
               "60:64", "../My Samples/soft/C 4 (1).wav");
    expect_sfz("<control> default_path=a <region> key=1 sample=caf\xE9.wav", "1:127",
               "a/caf\u00E9.wav");
    expect_sfz("<control> default_path=a/ <region> key=1 sample=C:\\b.wav<group>", "1:127",
               "C:/b.wav");
}

Test(sfz, is_read_in_utf_16)
{
    const char *text = "<region> sample=a.wav key=61";
    char wide[100] = "\xFF\xFE";
    for (size_t i = 0; text[i]; i++)
        wide[2 + 2 * i] = text[i];
    reading read;
    cr_assert(read_bytes(&read, wide, 2 + 2 * strlen(text)));
    cr_expect_eq(read.list.sample[0].key, 61);
    st_task_release(&read.task);
}

Test(sfz, defines_and_includes)
{
    expect_sfz("#define $K 1\n#define $KEY 60\n#define $DIR my notes\n"
               "<group> hivel=9 #include \"maps\\a part.sfz\"\n#define $KEY d4\n"
               "#include \"maps/a part.sfz\"",
               "60:9 62:9", "my notes/in.wav");
}

Test(sfz, passes_over_what_a_plain_note_does_not_play)
{
    expect_sfz("<group> key=60 sample=a.wav sw_default=25 <region> trigger=release "
               "<region> sample=*sine <region> hikey=-1 <region> on_locc64=127 <region> end=-1 "
               "<region> key=h9 <region> hivel=900 <region> sw_last=24 <region> sw_last=25 "
               "<region> xfout_lovel=50 <group> <region>",
               "- - - - - - - - 60:127 60:50 -", "region 11");
}

Test(sfz, the_first_round_robin_and_the_pedal_at_rest_come_first)
{
    const char *text = "<group> key=60 sample=a.wav <region> seq_position=1 <region> lorand=0.5 "
                       "<region> seq_position=2 <region> locc64=64 offset=10 end=99";
    reading read;
    cr_assert(read_bytes(&read, text, strlen(text)));
    const st_sample *sample = read.list.sample;
    for (int i = 1; i < 4; i++)
        cr_expect_lt(sample[i - 1].take, sample[i].take);
    cr_expect(sample[3].first == 10 && sample[3].end == 100);
    st_task_release(&read.task);
}

Test(sfz, a_refusal_says_why)
{
    static const char *const cases[][2] = {{"", "no <region>"},
                                           {"#include \"set.sfz\"", "never end"},
                                           {"#include \"gone.sfz\"", "includes gone.sfz"},
                                           {"<control> note_offset=x <region>", "note_offset=x"}};
    for (int i = 0; i < ST_COUNT_OF(cases); i++) {
        reading read;
        cr_expect(!read_bytes(&read, cases[i][0], strlen(cases[i][0])));
        cr_expect(strstr(read.task.failure, cases[i][1]), "%s", read.task.failure);
        st_task_release(&read.task);
    }
}
