"""A set beside a preset with as many modes and beside FluidSynth, and the time to load one."""
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from bench_instrument import BLOCK_MS, longest_block_ms
from harness import RATE, ROUNDS, child_cpu_s, cost, main_kernel, percent, share_of_core, table
from notes import strikes
from pdtest import HEADLESS, PD, ROOT, SHARED, STAGE, Patch, talk, words
from soundfont import midi_file, soundfont

VOICES = 32
STEP_MS = 30
SAMPLE_MS = 2000
LOWEST_KEY, KEYS = 41, 55
BY_FIFTHS = f"expr {LOWEST_KEY} + $f1 * 7 % {KEYS}; 40 + $f1 * 13 % 88"


def playing(setup, step_ms=STEP_MS, note=BY_FIFTHS):
    """`note` turns a count into a key and a velocity."""
    def build(patch):
        box = patch.obj(f"struck/struck~ {VOICES}")
        metro, count, choose, pair = patch.chain(f"metro {step_ms}", "f", note, "pack f f")
        step = patch.obj("+ 1")
        patch.connect(count, step)
        patch.connect(step, count, inlet=1)
        patch.connect(choose, pair, 1, 1)
        patch.connect(pair, box)
        patch.at(0, box, setup)
        patch.at(0, metro, "1")
        return box
    return build


def beside_a_preset():
    """One note again and again, on eight voices in turn: enough to measure, and too few to share
    their noise. The preset is given the very modes of that note."""
    rows = []
    for name, key, velocity in (("real-marimba", 55, 127), ("real-marimba", 60, 100),
                                ("real-steel-pan", 62, 100)):
        modes = talk("struck/struck~", f"preset {name}, {key} {velocity}",
                     outlets=(None, None, "out")).modes()
        given = f"{words('modes', modes)}, hardness 1, tuned 0"
        ours, noisy, plain = (
            cost(playing(setup, 250, f"expr {key} + 0.001 * ($f1 % 8); {velocity}"),
                 main_kernel(), baseline=silent)
            for setup in (f"preset {name}", f"{given}, noise 0.3", given))
        rows.append((f"{name}, {key} {velocity}", len(modes), percent(ours),
                     f"{ours / noisy:.2f}×", f"{ours / plain:.2f}×"))
    table("Four notes of a set a second, over a preset's note with as many modes",
          ("note", "modes", "of one core", "with noise", "without"), rows)


def silent(patch):
    patch.obj(f"struck/struck~ {VOICES}")


def peak_mb(command, ready, stdin=""):
    """Read from Linux once the program has said `ready`."""
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True) as program:
        print(stdin, file=program.stdin, flush=True)
        next(line for line in program.stdout if ready in line)
        status = Path(f"/proc/{program.pid}/status").read_text()
        program.kill()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def pd_mb(folder, build):
    patch = Patch()
    build(patch)
    start, sound = patch.obj("loadbang"), patch.msg("; pd dsp 1")
    patch.connect(start, sound)
    for time_ms, message in [*patch._events, (5000, patch.obj("print finished"))]:
        delay = patch.obj(f"delay {time_ms}")
        patch.connect(start, delay)
        patch.connect(delay, message)
    (folder / "peak.pd").write_text("#N canvas 0 0 400 300 12;\n" + patch.body())
    return peak_mb([PD, *HEADLESS, "-path", STAGE, folder / "peak.pd"], "finished")


def write_samples(path, preset):
    """The set's own recorded notes, as a sampler would hold them."""
    notes = [(int(key), round(float(velocity)))
             for key, velocity in re.findall(r"fitted note (\S+) (\S+)", preset.read_text())]
    keys, velocities = (sorted(set(column)) for column in zip(*notes))
    edges = [0, *((low + high + 1) // 2 for low, high in zip(keys, keys[1:])), 128]
    sounds = strikes(f"preset {preset.stem}", notes, SAMPLE_MS, RATE)
    path.write_bytes(soundfont(
        [(key, (edges[keys.index(key)], edges[keys.index(key) + 1] - 1),
          ([0, *velocities][velocities.index(velocity)] + 1, velocity), sound)
         for (key, velocity), sound in zip(notes, sounds)], RATE))


def fluidsynth_row(folder, preset):
    font, song, sound = folder / "set.sf2", folder / "song.mid", folder / "sound.raw"
    command = ["fluidsynth", "-n", "-q", "-R", "0", "-C", "0", "-r", str(RATE), "-T", "raw",
               "-o", f"synth.polyphony={VOICES}", "-o", "synth.default-soundfont="]
    write_samples(font, preset)

    def run(seconds, loudest=127):
        song.write_bytes(midi_file(
            [(LOWEST_KEY + i * 7 % KEYS, min(40 + i * 13 % 88, loudest))
             for i in range(round(1000 * seconds / STEP_MS))], STEP_MS))
        subprocess.run([*command, "-i", "-F", sound, font, song], check=True, capture_output=True)
        heard = np.fromfile(sound, "<i2", RATE // 4)
        assert (np.abs(heard).max() > 100) == (loudest > 0), "FluidSynth did not play"
    share = share_of_core(run) - share_of_core(lambda seconds: run(seconds, 0))
    live = [*command, "-a", "file", "-o", f"audio.file.name={sound}"]
    with_font, without = (peak_mb([*live, *fonts], "finished", "echo finished\n" + "help all\n" * 9)
                          for fonts in ([font], []))
    return ("FluidSynth, its 18 notes as samples of 2 s", percent(share), f"{with_font:.1f} MB",
            f"{with_font - without:.1f} MB", f"{font.stat().st_size // 1000} KB")


def beside_fluidsynth(folder):
    preset = ROOT / "abstractions" / "presets" / "real-marimba.txt"
    build = playing("preset real-marimba")
    whole_mb, empty_mb = pd_mb(folder, build), pd_mb(folder, lambda patch: None)
    rows = [("[struck~], real-marimba", percent(cost(build, main_kernel())), f"{whole_mb:.1f} MB",
             f"{whole_mb - empty_mb:.1f} MB", f"{preset.stat().st_size // 1000} KB")]
    if shutil.which("fluidsynth"):
        rows.append(fluidsynth_row(folder, preset))
    table(f"{VOICES} voices, with a note every {STEP_MS} ms",
          ("", "of one core", "memory", "beyond the empty program", "file"), rows)


def fitting(folder):
    notes = SHARED / "instruments" / "marimba"
    if not notes.is_dir():
        print(f"\nSkipped the fit of a set: there is no {notes}.")
        return
    (folder / "notes").symlink_to(notes)
    ask = f"analyse -sync -folder {folder}/notes"
    seconds = min(child_cpu_s(lambda: talk("struck/struck~", ask, outlets=()))
                  for _ in range(min(ROUNDS, 2)))
    memory_mb = pd_mb(folder, lambda patch: patch.at(0, patch.obj("struck/struck~"), ask))
    table("Fitting the marimba's 18 notes", ("processor time", "memory, with Pd's"),
          [(f"{seconds:.2f} s", f"{memory_mb:.0f} MB")])


def main():
    beside_a_preset()
    with tempfile.TemporaryDirectory() as name:
        beside_fluidsynth(Path(name))
        fitting(Path(name))
    table("The longest block round a message", ("after", "message", "of a block's length"),
          [(first, message, percent(longest_block_ms(first, message) / BLOCK_MS))
           for first, message in (("", "preset real-marimba"), ("", "preset real-steel-pan"),
                                  ("preset real-steel-pan", "note 74 100"),
                                  ("preset real-steel-pan, note 75 1", "note 74 100"))])
