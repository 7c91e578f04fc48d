"""The gestures beside the engine that they drive."""
from bench_engine import all_ring, driven
from harness import cost, main_kernel, noise_source, percent, table


def playing(name, messages):
    def build(patch):
        patch.at(0, patch.obj(name), messages)
    return build


def mallet(name, gap_ms):
    def build(patch):
        metro, _ = patch.chain(f"metro {gap_ms}", f"struck/mallet~ -mallet {name}")
        patch.at(0, metro, "1")
    return build


def bounce(patch):
    """Dropped anew whenever it comes to rest."""
    box, again = patch.obj("struck/bounce -interval 20 -restitution 1"), patch.obj("b")
    patch.connect(box, again, outlet=1)
    patch.connect(again, box)
    patch.at(0, box, "drop")


CASES = [
    ("[mallet~] wood, 10 strikes a second", mallet("wood", 100)),
    ("[mallet~] felt, 10 strikes a second", mallet("felt", 100)),
    ("[mallet~] wood, 100 strikes a second", mallet("wood", 10)),
    ("[bounce], 158 strikes a second", bounce),
    ("[crumple] at its ceiling", playing("struck/crumple", "density 2000")),
    ("[scrape~], moving", playing("struck/scrape~", "speed 0.5")),
    ("[roll~], moving", playing("struck/roll~", "speed 0.5")),
]


def main():
    kernel = main_kernel()
    engine = cost(driven, kernel, noise_source, all_ring)
    shares = [(f"[impact~], 96 modes, driven, {kernel}", engine)]
    shares += [(name, cost(build)) for name, build in CASES]
    table("The gestures", ["case", "of a core", "of the driven engine"],
          [[name, percent(share), f"{share / engine:.2f}"] for name, share in shares])
