"""[impact~] with 96 modes beside its peers, on every kernel."""
import subprocess

import numpy as np

import peers
from harness import (BUILD, RATE, biquad_bank, cost, impact, lasting_modes, main_kernel,
                     noise_source, nothing, percent, table, times)
from pdtest import kernels, words

MODES = 96


def probe(*arguments):
    return float(subprocess.check_output([BUILD / "bench-probe", *arguments]))


def watched(patch, box, outlet=1):
    """Asks for the status now and then, for all_ring."""
    metro, ask = patch.obj("metro 9000"), patch.msg("status")
    patch.connect(metro, ask)
    patch.connect(ask, box)
    patch.at(100, metro, "1")
    patch.listen(box, outlet)


def all_ring(result):
    assert {count for _, count in result.messages("out", "status")} == {MODES}


def ringing(patch):
    watched(patch, impact(patch))


def driven(patch):
    box = impact(patch, messages="drive steady")
    patch.connect(noise_source(patch), box)
    watched(patch, box)


def noisy(patch):
    watched(patch, impact(patch, messages="blur 0.5, noise 0.5, strike"))


def moving(patch):
    """The whole chain, with references that keep every mode ringing and below Nyquist."""
    space, _, _, box = patch.chain("struck/materialspace", "struck/inharm -partials 96 -pitch 60",
                                   "struck/dampinglaw", "struck/impact~")
    patch.at(0, space, "reference glass -6 1e-4 1.5 1e-4, reference metal -7 2e-4 0.5 5e-5, "
             "reference wood -5 1e-4 0.85 2e-5, strike")
    metro, angle, step, wrap = patch.chain("metro 10", "f", "+ 7", "mod 360")
    move = patch.msg("polar 1 $1")
    patch.connect(wrap, angle, inlet=1)
    patch.connect(wrap, move)
    patch.connect(move, space)
    patch.at(0, metro, "1")
    watched(patch, box)


def bowed(patch):
    watched(patch, impact(patch, messages="bow 0.3 0.5"))


def gong(patch):
    """Struck again and again, so that the pitch never stops gliding and energy always climbs."""
    box = impact(patch, messages="damp 0.07, brightness 300, glide 200, bloom 0.5")
    metro = patch.obj("metro 500")
    patch.connect(metro, box)
    patch.at(0, metro, "1")
    watched(patch, box)


def heard_at(pickups):
    def build(patch):
        box = patch.obj(f"struck/impact~ -pickups {pickups}")
        shapes = [f"outputs {n + 1} {words(np.cos(n * np.arange(MODES)))}" for n in range(pickups)]
        patch.at(0, box, ", ".join([f"modes {words(lasting_modes())}", *shapes, "strike"]))
        watched(patch, box, pickups)
    return build


def bodies_that_push_back(bank):
    def joined(messages):
        return lambda patch: watched(patch, impact(patch, MODES - 1, f"{messages}, strike"))
    kernel = main_kernel()

    def measured(build):
        return cost(build, kernel, check=all_ring)
    body = measured(ringing)
    cases = [("bowed", measured(bowed), "3× [biquad~]"),
             ("glide and bloom", measured(gong), "8× [biquad~]"),
             ("with a partner", measured(joined("partner 101 1 0.0001")), ""),
             ("each further pickup", (measured(heard_at(8)) - measured(heard_at(1))) / 7,
              "at most 1 body")]
    table(f"[impact~], 96 modes that push back, on {kernel}",
          ["case", "of a core", "× [biquad~]", "in ringing bodies", "target"],
          [[name, percent(share), times(bank, share), f"{share / body:.2f}", target]
           for name, share, target in cases])


def main():
    bank = cost(biquad_bank)
    driven_bank = cost(lambda patch: biquad_bank(patch, noise_source(patch)), baseline=noise_source)
    klank, driven_klank, faust = peers.klank_cost(False), peers.klank_cost(True), peers.faust_cost()
    table("The peers, 96 modes, as shares of a core", ["peer", "ringing", "driven"],
          [[name, *(percent(share) if share else "–" for share in shares)] for name, *shares in (
              ("[biquad~] bank", bank, driven_bank), ("Klank", klank, driven_klank),
              ("Faust", None, faust))])
    if not (klank and faust):
        print("\n`make setup-bench` installs the missing peers.")

    # Each case has its multiply-adds for a sample of a mode, where that count is the whole job.
    cases = [("ringing", ringing, nothing, 2, (bank, klank, faust)),
             ("driven", driven, noise_source, 4, (driven_bank, driven_klank, faust)),
             ("disk moving", moving, nothing, None, (bank, None, None)),
             ("blur and noise", noisy, nothing, None, (bank, None, None))]
    rows = []
    for kernel in kernels():
        peak = probe("peak", kernel)
        for name, build, baseline, multiply_adds, others in cases:
            share = cost(build, kernel, baseline, all_ring)
            used = percent(multiply_adds * MODES * RATE / share / peak) if multiply_adds else ""
            rows.append([kernel, name, percent(share), *(times(other, share) for other in others),
                         used])
    table("[impact~], 96 modes", ["kernel", "case", "of a core", "× [biquad~]", "× Klank",
                                  "× Faust", "of multiply-add peak"], rows)
    bodies_that_push_back(bank)
    print(f"\nMemory for {MODES} modes: {probe('bytes', str(MODES)) / 1024:.1f} KB")
