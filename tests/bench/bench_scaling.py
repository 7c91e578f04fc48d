"""How [impact~]'s cost follows the number of modes that ring."""
from harness import (RATE, cost, impact, lasting_modes, main_kernel, noise_source, percent, table)
from pdtest import words

SILENT_COPIES = 32


def with_idle_modes(extra):
    """96 lasting modes, each followed by nine of another kind."""
    def build(patch):
        modes = [mode for lasting in lasting_modes() for mode in [lasting] + [extra] * 9]
        patch.at(0, patch.obj("struck/impact~"), f"modes {words(modes)}, strike")
    return build


def silent(patch):
    for _ in range(SILENT_COPIES):
        impact(patch, messages="damp 1, strike")


def main():
    kernel = main_kernel()
    rows, ringing = [], {}
    for count in (16, 96, 960, 4096):
        ringing[count] = cost(lambda patch: impact(patch, count), kernel)
        driven = cost(lambda patch: patch.connect(
            noise_source(patch), impact(patch, count, "drive steady")), kernel, noise_source)
        rows.append([count, *(cell for share in (ringing[count], driven)
                              for cell in (percent(share), f"{1e12 * share / count / RATE:.0f}"))])
    table(f"Scaling, {kernel}",
          ["modes", "ringing", "ps a mode and sample", "driven", "ps a mode and sample"], rows)

    idle = [("a silent object", cost(silent, kernel) / SILENT_COPIES),
            ("96 ringing, 864 dead", cost(with_idle_modes((3000, 1, 2000)), kernel)),
            ("96 ringing, 864 above Nyquist", cost(with_idle_modes((30000, 1, 1e-4)), kernel))]
    table(f"What does not ring, {kernel}", ["case", "of a core", "of 96 ringing modes"],
          [[name, percent(share), f"{share / ringing[96]:.3f}"] for name, share in idle])
