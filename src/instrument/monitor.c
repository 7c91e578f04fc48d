#include "instrument/monitor.h"

#include "base/random.h"
#include "instrument/in_force.h"

void st_monitor_free(st_monitor *monitor)
{
    st_chain_free(&monitor->chain);
}

static void send_report(const st_monitor *monitor, const st_report *report)
{
    const st_message message = {report->name, report->count, report->atom};
    if (report->middle)
        st_send_tagged(monitor->sink, "middle", &message);
    else if (st_same_text(report->name, "modes"))
        st_send_modes(monitor->sink, &monitor->chain.modes);
    else
        st_send(monitor->sink, &message);
}

static void forget(st_monitor *monitor, int index)
{
    st_report *report = &monitor->sent[index];
    memmove(report, report + 1, (size_t)(--monitor->reports - index) * sizeof *report);
}

/* The words of a report must last. */
static void report_if_new(st_monitor *monitor, const st_message *message, bool middle)
{
    for (int i = 0; i < monitor->reports; i++) {
        const st_report *last = &monitor->sent[i];
        if (!st_same_text(last->name, message->name))
            continue;
        bool same = last->count == message->count;
        for (int k = 0; same && k < last->count; k++)
            same = last->atom[k].text == message->atom[k].text &&
                   last->atom[k].number == message->atom[k].number;
        if (same)
            return;
        forget(monitor, i);
    }
    st_report *report = &monitor->sent[monitor->reports++];
    *report = (st_report){message->name, middle, message->count, {{0}}};
    memcpy(report->atom, message->atom, (size_t)message->count * sizeof(st_atom));
    send_report(monitor, report);
}

static void take_plain(void *monitor, const st_message *message)
{
    report_if_new(monitor, message, false);
}

static void take_middle(void *monitor, const st_message *message)
{
    report_if_new(monitor, message, true);
}

static void send_index(st_sink sink, const st_modulation_settings *modulation)
{
    st_send_numbers(sink, "index", modulation->indices, modulation->index);
}

/* As their messages would give them, and so before `decay`. */
static void report_bands(st_sink sink, const st_note_settings *settings)
{
    double decay_per_s[ST_BANDS];
    memcpy(decay_per_s, settings->engine.body.band_decay_per_s, sizeof decay_per_s);
    st_scale_bands(1 / settings->damping.decay, (st_damping){0, 0}, decay_per_s);
    st_send_numbers(sink, "bands", ST_BANDS, decay_per_s);
    st_send_number(sink, "noise", settings->engine.body.noise);
    st_send_numbers(sink, "bandgains", ST_BANDS, settings->engine.body.band_gain);
}

/* Causes come before their effects. Every law is reported as a `damping`: exactly where it has that
 * form, and else, last of all, by a fit to the modes. */
static void report_middle(st_monitor *monitor, const st_note_settings *settings)
{
    const st_sink sink = {take_middle, monitor};
    const st_modulation_settings *modulation = &settings->modulation;
    const st_stretch dilation = st_dilation_in_force(settings);
    const bool exact = st_has_exact_damping(settings);
    st_damping fitted;
    if (!modulation->has_index) {
        send_index(sink, modulation);
        st_send_number(sink, "rate", modulation->modulation.rate);
    }
    if (settings->recorded_law)
        st_send_damping(sink, st_damping_in_force(settings));
    st_send_numbers(sink, "dilation", 2, (double[]){dilation.scale, dilation.stiffness});
    st_send_number(sink, "rate", modulation->modulation.rate);
    send_index(sink, modulation);
    if (exact)
        st_send_damping(sink, st_damping_in_force(settings));
    if (!settings->spectrum.chord)
        st_send_number(sink, "pitch", settings->pitch_hz);
    st_send_number(sink, "attack", settings->engine.attack_ms);
    st_send_number(sink, "brightness", settings->engine.touch.brightness_hz);
    report_bands(sink, settings);
    if (!exact && !settings->recorded_law && st_damping_fit(&monitor->chain.modes, NULL, &fitted)) {
        fitted.global += log(settings->damping.decay);
        st_send_damping(sink, fitted);
    }
}

/* The list can be long, so its report keeps only a hash. */
static void report_modes(st_monitor *monitor)
{
    const st_modes *modes = &monitor->chain.modes;
    st_random hash = {(uint64_t)modes->count};
    for (int k = 0; k < modes->count; k++) {
        uint64_t bits[3];
        memcpy(bits, &modes->mode[k], sizeof bits);
        hash.state = st_random_bits(&hash) + bits[0] + 3 * bits[1] + 5 * bits[2];
    }
    st_warn_of_lost_sidebands(monitor->sink, monitor->chain.lost, &monitor->warned);
    st_send_number((st_sink){take_plain, monitor}, "modes", (double)(st_random_bits(&hash) >> 11));
}

/* Sidebands that the disk gave keep their places, in silence, until the restart after this one. */
static void start_afresh(st_monitor *monitor)
{
    for (int i = monitor->reports - 1; i >= 0; i--)
        if (monitor->sent[i].middle)
            forget(monitor, i);
    monitor->chain.orders = monitor->was_rough;
    monitor->chain.stale |= ST_STALE_MODES;
}

void st_monitor_update(st_monitor *monitor, const st_patch *patch, const st_note_settings *settings,
                       bool afresh, bool placed)
{
    const st_sink sink = {take_plain, monitor};
    const st_place puck = st_puck_of(patch), home = patch->home.home;
    const bool restarted = monitor->restart != settings->restart;
    if (afresh || restarted)
        start_afresh(monitor);
    monitor->restart = settings->restart;
    monitor->was_rough = patch->disk.strategy == ST_BY_ROUGHNESS;
    const bool changed = st_chain_update(&monitor->chain, settings);
    st_send_classification(sink, st_disk_at(&patch->disk.disk, puck).damping);
    if (settings->spectrum.base == ST_BASE_ROUGHNESS)
        st_send_number(sink, "power", monitor->chain.spectrum.power);
    report_middle(monitor, settings);
    if (changed)
        report_modes(monitor);
    if (placed || restarted || st_moves_relatively(patch))
        st_send_place(sink, puck);
    st_send_numbers(sink, "home", 2, (double[]){home.radius, home.degrees});
    st_send_overrides(sink, patch);
}

void st_monitor_set_changed(st_monitor *monitor, bool changed)
{
    st_send_number((st_sink){take_plain, monitor}, "changed", changed);
}

void st_monitor_repeat(const st_monitor *monitor)
{
    for (int middle = 0; middle <= 1; middle++)
        for (int i = 0; i < monitor->reports; i++)
            if (monitor->sent[i].middle == middle)
                send_report(monitor, &monitor->sent[i]);
}

bool st_monitor_ask(st_monitor *monitor, const st_patch *patch, const st_note_settings *settings,
                    const st_row *question, const st_message *message)
{
    st_disk_settings disk = patch->disk;
    disk.place = st_puck_of(patch);
    if (question == st_row_named(st_disk_questions, question->name))
        return st_row_take(question, message, &(st_disk_inquiry){&disk, monitor->sink});
    st_modes undamped = {0};
    const bool answered =
        st_add_sidebands(&settings->modulation.modulation, monitor->chain.orders,
                         &monitor->chain.spectrum.result, &undamped, &(int){0}) &&
        st_row_take(question, message,
                    &(st_damping_inquiry){&settings->damping, &undamped, monitor->sink});
    st_modes_free(&undamped);
    return answered;
}
