"""Seeded storms of messages, good and bad, for any object of the library.

No grammar is written here. The names of the messages come from the tables. Their arguments come
from the shipped patches and presets, and from the words and numbers in the object's own errors. A
rehearsal in Pd shows which of those the object accepts."""
import functools
import io
import random
import re

import numpy as np
from scipy.io import wavfile

import patchfile
import rig
import tables
from measure import formula
from pdtest import ROOT
from test_patches import public_messages

EXTERNALS = sorted(tables.BUILT - {"struckclone"})
# The sources of the messages of abstractions that hand them to an external.
FRONTS = {"struck~": "struckcore~", "struckpanel": "struckcore~", "struckmidi": "struckdecode"}

SHOWN_IN = ["help/*.pd", "examples/*.pd", "abstractions/presets/*.txt", "tests/frozen/*/*.pd",
            "tests/frozen/*/every-setting.txt", "tests/frozen/*/score.txt"]
PLAIN_NUMBERS = "0 0 1 1 2 3 0.5 0.25 0.9 0.001 7 24 60 100 440 -1 -0.5".split()
ODD_NUMBERS = ("nan inf -inf 1e+38 -1e+38 1e-38 1e-44 -0 1.0000001 0.99999994 -1e-07 4096 4097 "
               "24000 65536 16777217 2147483648 -2147483649 1e+09 1e+19").split()
# No word names a folder, so whatever is taken for a file lies in the rig's own.
WORDS = ["take.wav", "take", "kept.txt", "junk.txt", "auto", "-sync", "-array", "-", "é木", "%s%n%d",
         r"a\ b", r"\;", r"\,", r"\$1", "{[", "x" * 990, "list", "bang", "float", "symbol"]
RATES_HZ = [8000, 11025, 22050, 44100, 44100, 48000, 48000, 48000, 96000, 192000]
BLOCKS = ["64 1 1"] * 6 + ["1 1 1", "2 1 1", "16 1 1", "256 1 1", "2048 1 1", "256 4 1", "64 1 4",
                           "64 1 0.25"]
DRIVES = ["0"] * 8 + ["0.01", "1", "1", "1e-30", "1e+30", "inf", "nan"]
# Each of these reads a file or starts an analysis or a solve.
SLOW = {"open", "array", "pick", "maxmodes", "analyse", "outline", "profile", "beam", "mesh"}
# Some messages are accepted only after one of these. The second list is too slow to give to all.
PRIMER = ["reset", "panic", "modes 300 1 4 700 0.5 9", "fitted modes 300 1 4"]
SLOW_PRIMER = [*PRIMER, "open take.wav", "analyse -sync take.wav", "sync 1", "maxmodes 4",
               "beam 100 10 5", "sync 0"]


def files():
    take = io.BytesIO()
    wavfile.write(take, 8000, np.float32(formula([440, 0.5, 30, 1250, 0.2, 50], 8000, 1600)))
    return {"take.wav": take.getvalue(), "kept.txt": b"material wood;\nsize 0.3;\n",
            "junk.txt": random.Random(1).randbytes(500)}


PRELUDE = ["soundfiler read -resize take.wav take"]


@functools.cache
def selectors(name):
    front = FRONTS.get(name, name)
    found = public_messages(name) | public_messages(front)
    if front in ("struckcore~", "struckstate"):
        found -= set() if tables.HAS_ANALYSIS else {"pick", "maxmodes", "analyse", "cancel"}
    elif front not in EXTERNALS:  # a patch may take messages that it does not [route]
        found |= {"bang", *(words[0] for words in examples(f"help/{name}-help.pd")
                            if words[0].isalpha())}
    return sorted(found)


@functools.cache
def examples(*patterns):
    """Every message in the message boxes of some patches, or in some presets, as its words."""
    texts = []
    for path in (path for pattern in patterns for path in ROOT.glob(pattern)):
        score_prefix = r"(?m)^\d+ \S+ "  # a time and a receiver
        texts += [re.sub(score_prefix, "", path.read_text())] if path.suffix == ".txt" else [
            box.text.partition(";")[0] for box in patchfile.read(path).all_boxes()
            if box.kind == "msg"]
    messages = {tuple(part.split()) for text in texts for part in re.split("[;,\n]", text)}
    return sorted(words for words in messages
                  if words and all(re.fullmatch(r"-?\w[\w.+-]*", word) for word in words))


def is_number(word):
    return re.fullmatch(r"-?[\d.]+(e[+-]?\d+)?", word) is not None


def some_modes(rng, count):
    return [f"{value:.6g}" for _ in range(count)
            for value in (20 * 1500 ** rng.random(), rng.uniform(-1, 1), 0.1 * 1e4 ** rng.random())]


def guesses(rng, selector, hint):
    """Arguments that a message may take, given what its error says."""
    numbers = [word for word in re.findall(r"-?\d[\d.]*(?:e[+-]\d+)?", hint) if is_number(word)]
    numbers = PLAIN_NUMBERS + numbers * 3
    names = sorted(set(re.findall(r"[a-z]{2,}", hint))) + WORDS[:3] + ["portable", "sse2"]
    shown = [list(words[1:]) for words in examples(*SHOWN_IN) if words[0] == selector]
    found = [[], *rng.sample(shown, min(len(shown), 20)), *([word] for word in names)]
    found += [[number] for number in sorted(set(numbers))]
    found += [rng.choices(numbers, k=count) for count in (2, 2, 2, 3, 3, 4, 24) for _ in range(3)]
    found += [[rng.choice(numbers)] * 24 for _ in range(3)]
    found += [[rng.choice(names), *rng.choices(numbers, k=rng.randrange(1, 4))] for _ in range(6)]
    found += [some_modes(rng, count) for count in (1, 2, 5, 17, 40)]
    return found


def rehearse(name, messages, priming=PRIMER):
    """The errors that each message gets."""
    bay = rig.Bay()
    lines = [*PRELUDE, *bay.fill(f"struck/{name}")]
    primer = [f"{bay.inlet(inlet)} {message}" for message in priming
              for inlet in range(rig.ports(f"struck/{name}")[0])
              if message.split()[0] in selectors(name)]
    for number, words in enumerate(messages):
        fresh = number == 0 or words[0] != messages[number - 1][0]
        lines += ["probe mark -1", *primer] * fresh
        lines += [f"probe mark {number}", f"{bay.inlet()} {' '.join(words)}"]
    found = rig.outcomes(rig.play([*lines, "probe mark -1"], files()))
    return [found[number][0] for number in range(len(messages))]


@functools.cache
def repertoire(name):
    """For each message of an object, some forms that it has accepted."""
    rng = random.Random(name)
    names = selectors(name)
    hints = rehearse(name, [[selector, *["?"] * 5] for selector in names])
    tried = [[selector, *arguments] for selector, errors in zip(names, hints)
             for arguments in guesses(rng, selector, "".join(errors).partition("takes")[2])]
    accepted = {selector: [] for selector in names}
    for priming in PRIMER, SLOW_PRIMER:
        tried = [words for words in tried if not accepted[words[0]]]
        for words, errors in zip(tried, rehearse(name, tried, priming)):
            accepted[words[0]] += [] if errors else [words]
    return accepted


def varied(rng, forms):
    """A good form, or one part of the way to another."""
    first, second = rng.choice(forms), rng.choice(forms)
    if len(first) != len(second) or rng.random() < 0.6:
        return first
    share = rng.random() ** 3
    return [f"{float(a) + share * (float(b) - float(a)):.7g}" if is_number(a) and is_number(b)
            else a for a, b in zip(first, second)]


def any_atom(rng):
    return rng.choice(rng.choice([ODD_NUMBERS, ODD_NUMBERS, PLAIN_NUMBERS, WORDS]))


def spoilt(rng, words):
    words, way = list(words), rng.random()
    place = rng.randrange(len(words))
    if way < 0.5 and place > 0:
        words[place] = any_atom(rng)
    elif way < 0.65:
        words.insert(place + 1, any_atom(rng))
    elif way < 0.75 and place > 0:
        del words[place]
    elif way < 0.85:
        words[0] = any_atom(rng)
    else:
        words[1:] = [any_atom(rng) for _ in range(rng.choice([1, 1, 2, 3, 4, 6, 24, 25]))]
    return words


def messages(name, rng, bad_share=0.35, without=()):
    """An endless supply, each a list of words."""
    forms = {selector: found for selector, found in repertoire(name).items()
             if found and selector not in without}
    names = list(forms)
    weights = [0.03 if selector in SLOW else 0.2 if selector == "reset" else
               1 + len(names) / 12 * (selector in ("strike", "note", "notein"))
               for selector in names]
    while True:
        for selector in rng.choices(names, weights, k=100):
            words = varied(rng, forms[selector])
            if selector == "modes" and rng.random() < 0.01:
                words = ["modes", *some_modes(rng, rng.choice([4095, 4096, 4097]))]
            yield spoilt(rng, words) if rng.random() < bad_share else words


def weather(rng, bay):
    """What happens round an object between two messages."""
    lines = []
    if rng.random() < 0.01:
        lines += rng.choice([
            [f"{bay.drive} {rng.choice(DRIVES)}"], [f"{bay.drive} {rng.choice(DRIVES)}"],
            [f"{bay.switch} set {rng.choice(BLOCKS)}", f"{bay.switch} 1"],
            [f"{bay.switch} 0", "probe wait 20", f"{bay.switch} 1"],
            ["pd dsp 0", "probe wait 20", "pd dsp 1"],
            [rig.set_rate(rng.choice(RATES_HZ)), "pd dsp 0", "pd dsp 1"]])
    if rng.random() < 0.2:
        lines.append(f"probe wait {rng.choice([0, 0.01, 0.3, 1, 1.5, 3, 5]):g}")
    return lines
