/* Each mode's shape at the ports of interaction.h. */
#include "resonator/interaction.h"
#include "resonator/main_mode.h"

/* A tube keeps its Q at every pitch. These are for one of 220 Hz, as shares of that frequency. */
#define TUBE_DECAY_PER_HZ (30.0 / 220)
#define FULL_EXCHANGE_PER_HZ (20.0 / 220)
/* Its open end radiates this much better than the bar does. */
#define TUBE_RADIATION 9.0

/* The bow passes over a mode whose shape under it is below this share of the largest. */
#define LEAST_BOWED_SHAPE 0.1
/* No other mode's shape times amplitude is more than this share of the bowed mode's. */
#define LOUDEST_RIVAL 0.7
/* A mode within this share of its frequency feels the bow less, the nearer it is. */
#define PARTIAL_WIDTH 0.1
/* The other modes get at most this share of the growth that the bowed one has. */
#define RIVAL_SHARE 0.4
/* Two modes this close are the cosine and the sine of one pattern round a body. */
#define PAIR_SPLIT 0.01

st_mode st_tube_mode(const st_interaction_settings *settings, const st_mode *first)
{
    const double freq_hz = first->freq_hz * exp2(settings->tube_semitones / 12);
    return (st_mode){freq_hz, TUBE_RADIATION * first->amplitude, TUBE_DECAY_PER_HZ * freq_hz};
}

double st_tube_exchange_per_s(const st_interaction_settings *settings, const st_mode *tube)
{
    return settings->tube * FULL_EXCHANGE_PER_HZ * tube->freq_hz;
}

static void find_slots(st_interaction *x, const st_bank *bank)
{
    x->first_slot = x->tube_slot = -1;
    for (int slot = 0; slot < bank->sounding; slot++) {
        if (bank->slots[slot].index == bank->main_mode)
            x->first_slot = slot;
        if (st_bank_part_of(bank, slot) == ST_TUBE_PART)
            x->tube_slot = slot;
    }
}

/* The main mode of those that have no node under the bow. */
static int find_bowed_slot(const st_bank *bank)
{
    const st_modes own = st_bank_part(bank, ST_OWN_PART);
    float widest = 0;
    for (int slot = 0; slot < bank->sounding; slot++)
        widest = fmaxf(widest, fabsf(bank->slots[slot].input));
    bool moves[ST_MAX_MODES];
    for (int slot = 0; slot < bank->count; slot++)
        if (st_bank_is_own(bank, slot))
            moves[bank->slots[slot].index] =
                fabsf(bank->slots[slot].input) > LEAST_BOWED_SHAPE * widest;
    const int index = st_main_mode(&own, bank->rate_hz / 2, moves);
    for (int slot = 0; slot < bank->sounding; slot++)
        if (bank->slots[slot].index == index)
            return slot;
    return -1;
}

/* The bow must make up for what a tube takes, and allow for what it adds to the sound. */
static st_bowed_mode describe_bowed(const st_interaction *x, const st_bank *bank)
{
    const st_mode *mode = st_bank_mode(bank, x->bowed_slot);
    double decay_per_s = mode->decay_per_s, loudest = 1;
    for (int pickup = 0; pickup < bank->heard; pickup++)
        loudest = fmax(loudest, fabsf(bank->pickup[pickup].weight[x->bowed_slot]));
    if (x->tube_slot >= 0 && x->bowed_slot == x->first_slot) {
        const st_mode *tube = st_bank_mode(bank, x->tube_slot);
        const double response =
            st_tube_exchange_per_s(&x->settings, tube) /
            hypot(tube->decay_per_s, ST_TWO_PI * (tube->freq_hz - mode->freq_hz));
        decay_per_s += st_square(response) * tube->decay_per_s;
        loudest += TUBE_RADIATION * response;
    }
    const double state = x->bow_level.amplitude / (loudest * fabs(mode->amplitude));
    return (st_bowed_mode){mode->freq_hz, decay_per_s,
                           fmin(state, x->bow_level.most_state) / ST_MAX_BOW_SPEED_M_PER_S};
}

/* Modes 1 and 2 are the pair with 2 nodal diameters, 3 and 4 that with 3, and so on. 0 for a mode
 * that is in no pair. */
static int orbit_order(const st_interaction *x, const st_bank *bank, int index)
{
    const int twin = index ^ 1;
    const bool paired =
        x->settings.orbit_per_s > 0 && twin < st_bank_part(bank, ST_OWN_PART).count &&
        fabs(bank->model[twin].freq_hz / bank->model[index].freq_hz - 1) < PAIR_SPLIT;
    return paired ? 2 + index / 2 : 0;
}

/* The hair is soft, so a mode feels it less the further it lies from the bowed one. One that is
 * very near belongs to the same partial, and would only pull it flat. And no rival may be far
 * louder or grow as fast, or the body would sing at whichever mode happens to ring longest. */
static double rival_shape(const st_interaction *x, const st_bank *bank, int slot,
                          double growth_per_s)
{
    const st_mode *mode = st_bank_mode(bank, slot), *bowed = st_bank_mode(bank, x->bowed_slot);
    const double ratio = fmin(mode->freq_hz / bowed->freq_hz, bowed->freq_hz / mode->freq_hz);
    const double allowed = RIVAL_SHARE * (mode->decay_per_s + growth_per_s - x->bowed.decay_per_s);
    const double most = fmin(sqrt(fmax(allowed, 0) / growth_per_s),
                             fabs(LOUDEST_RIVAL * bowed->amplitude / mode->amplitude));
    const double shape =
        st_clamp(bank->slots[slot].input / fabsf(bank->slots[x->bowed_slot].input), -1, 1);
    return st_clamp(shape * ratio * fmin((1 - ratio) / PARTIAL_WIDTH, 1), -most, most);
}

static double bow_shape(const st_interaction *x, const st_bank *bank, int slot, double growth_per_s)
{
    const st_slot *at = &bank->slots[slot], *bowed = &bank->slots[x->bowed_slot];
    const int order = orbit_order(x, bank, at->index);
    const bool sings = at == bowed || (order && at->index == (bowed->index ^ 1));
    const double shape = sings ? copysign(1, at->input) : rival_shape(x, bank, slot, growth_per_s);
    return order ? shape * cos(ST_TWO_PI * (order * x->orbit_turns - (at->index % 2) / 4.0))
                 : shape;
}

static void shape_port(st_interaction *x, st_bank *bank, int port)
{
    double growth_per_s = 0;
    if (port == ST_BOW_PORT && (x->bowed_slot = find_bowed_slot(bank)) >= 0) {
        x->bowed = describe_bowed(x, bank);
        growth_per_s = st_bow_growth_per_s(&x->bowed, ST_BOW_PRESSURE);
    }
    for (int slot = 0; slot < st_round_up(bank->sounding, ST_GROUP); slot++) {
        const st_part part = slot < bank->sounding ? st_bank_part_of(bank, slot) : ST_PARTS;
        double shape = 0;
        if (port == ST_SPRING_PORT)
            shape = (part == ST_PARTNER_PART) - (part == ST_OWN_PART);
        else if (part == ST_OWN_PART && port == ST_TOUCH_PORT)
            shape = bank->slots[slot].weight;
        else if (part == ST_OWN_PART && growth_per_s > 0)
            shape = bow_shape(x, bank, slot, growth_per_s);
        ST_SLOT(bank->ports, shape[port], slot) = shape;
    }
}

static void find_admittances(st_interaction *x, const st_bank *bank, unsigned ports)
{
    for (int a = 0; a < ST_PORTS; a++) {
        for (int b = a; b < ST_PORTS; b++) {
            const bool used = ports & ST_PORT(a) && ports & ST_PORT(b);
            double sum = 0;
            for (int slot = 0; used && slot < bank->sounding; slot++)
                sum += ST_SLOT(bank->ports, shape[a], slot) * ST_SLOT(bank->ports, shape[b], slot);
            x->admittance[a][b] = x->admittance[b][a] = sum;
        }
    }
}

void st_ports_update(st_interaction *x, st_bank *bank, unsigned ports, int substeps)
{
    if (x->arrangement != bank->arrangement) {
        x->arrangement = bank->arrangement;
        x->shaped = 0;
        find_slots(x, bank);
    }
    if (x->settings.orbit_per_s > 0)
        x->shaped &= ~ST_PORT(ST_BOW_PORT);
    if (ports & ~x->shaped) {
        for (int port = 0; port < ST_PORTS; port++)
            if (ports & ~x->shaped & ST_PORT(port))
                shape_port(x, bank, port);
        x->shaped |= ports;
        find_admittances(x, bank, x->shaped);
    }
    if (substeps > 1 && x->tuning != bank->tuning) {
        x->tuning = bank->tuning;
        st_bank_split_poles(bank, substeps);
    }
}
