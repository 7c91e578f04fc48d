#include "analysis/file_names.h"
#include "analysis/samples.h"

/* Names are parted by bars. */
static void expect_names(const char *names, const char *expected)
{
    st_task task = {0};
    st_sample_list list = {0};
    for (const char *name = names; *name; name += *name == '|') {
        const int length = (int)strcspn(name, "|");
        st_sample_add(&task, &list, st_task_text(&task, "%.*s", length, name));
        name += length;
    }
    cr_assert(st_read_file_names(&task, &list));
    char places[ST_MAX_TEXT];
    write_places(&list, places);
    cr_expect(st_same_text(places, expected), "%s gives %s", names, places);
    st_task_release(&task);
}

Test(file_names, give_keys_as_notes_or_numbers)
{
    expect_names("60-2.flac|Marimba_C#4_ff.wav|vib Db3 mf rr2.aif|C4 v3.WAV",
                 "60:127 61:127 49:64 60:127");
    expect_names("Bb3.wav|bb3.wav|b3.wav|Fs2.ogg|C-1.wav|A\u266D4.wav|F\u266F5.wav|Csharp4.mp3",
                 "58:127 58:127 59:127 42:127 0:127 68:127 78:127 61:127");
    expect_names("MarimbaC4.wav|Marimba.yarn.ff.Eb5.stereo.aif|017_Kalimba2_G3.wav",
                 "60:127 75:127 55:127");
    expect_names("A1_C4.wav|A1_D4.wav", "60:127 62:127");
    expect_names("bell_060.wav|bell_072.wav", "60:127 72:127");
    expect_names("01 midi60.wav|02 note 62.wav", "60:127 62:127");
    expect_names("kit 24 48.wav|kit 24 50.wav", "48:127 50:127");
}

Test(file_names, give_layer_i_of_n_the_velocity_127_i_over_n)
{
    expect_names("60-1.flac|60-2.flac|60-3.flac|64-2.flac", "60:42 60:85 60:127 64:85");
    expect_names("48-1.flac|48-3.flac|48-5.flac", "48:25 48:76 48:127");
    expect_names("C4 v1.WAV|C4 v3.WAV|D4v2.wav", "60:42 60:127 62:85");
    expect_names("Vibes_soft_C4_v1_rr2.wav|Vibes_soft_C4_v2_rr1.wav", "60:64 60:127");
    expect_names("C4_0.wav|C4_1.wav", "60:64 60:127");
    expect_names("C4_vel40.wav|C4_vel100.wav", "60:40 60:100");
    expect_names("60-40.wav|60-100.wav", "60:40 60:100");
    expect_names("C4_01.wav|D4_02.wav|E4_03.wav", "60:127 62:127 64:127");
}

Test(file_names, order_the_dynamics_that_they_use)
{
    expect_names("C4_ff.wav|C4_mf.wav|C4_pp.wav", "60:127 60:85 60:42");
    expect_names("c4 f.wav|c4 mp.wav|c4 p.wav|c4 FFF.wav", "60:95 60:64 60:32 60:127");
    expect_names("C4_f1.wav|C4_p1.wav", "60:127 60:64");
    expect_names("C4mf.wav|C4ff.wav", "60:64 60:127");
    expect_names("hard_C4_pp.wav|hard_C4_ff.wav", "60:64 60:127");
    expect_names("E5 Loud.wav|E5 Medium.wav|E5 Soft.wav", "76:127 76:85 76:42");
}

Test(file_names, that_only_count_or_date_the_files_give_no_key)
{
    expect_names("take 21.wav|ZOOM0042.WAV|Recording 60.wav|cup.wav", "?:127 ?:127 ?:127 ?:127");
    expect_names("1.wav|2.wav|3.wav|12.wav|13.wav|14.wav", "?:127 ?:127 ?:127 ?:127 ?:127 ?:127");
    expect_names("2024-12-24 15.30.22.wav|2024-12-24 15.31.40.wav", "?:127 ?:127");
}

Test(file_names, pass_over_what_is_no_note)
{
    expect_names("C4.wav|D4.wav|._C4.wav|C4.wav.asd|notes.txt|set.sfz|room tone.wav|C5",
                 "60:127 62:127 - - - - - -");
}
