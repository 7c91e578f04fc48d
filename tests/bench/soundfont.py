"""Writes the smallest SoundFont 2 and MIDI files that FluidSynth needs to play some notes."""
import struct

import numpy as np

INSTRUMENT, KEY_RANGE, VELOCITY_RANGE, SAMPLE = 41, 43, 44, 53
GUARD_SAMPLES = 46


def _chunk(name, *parts):
    body = b"".join(parts)
    return name + struct.pack("<I", len(body)) + body


def soundfont(zones, rate):
    """One preset. A zone is its key, its ranges of keys and of velocities, and its sound."""
    samples, headers, bags, generators = b"", [], [], []
    for i, (key, keys, velocities, sound) in enumerate(zones):
        start = len(samples) // 2
        scaled = np.int16(32000 * sound / np.abs(sound).max())
        samples += np.pad(scaled, (0, GUARD_SAMPLES)).astype("<i2").tobytes()
        headers.append(struct.pack("<20s5IBbHH", b"note %d" % i, start, start + len(sound),
                                   start + 8, start + 64, rate, key, 0, 0, 1))
        bags.append(struct.pack("<HH", len(generators), 0))
        generators += [struct.pack("<HBB", KEY_RANGE, *keys),
                       struct.pack("<HBB", VELOCITY_RANGE, *velocities),
                       struct.pack("<HH", SAMPLE, i)]
    return _chunk(
        b"RIFF", b"sfbk",
        _chunk(b"LIST", b"INFO", _chunk(b"ifil", struct.pack("<HH", 2, 1))),
        _chunk(b"LIST", b"sdta", _chunk(b"smpl", samples)),
        _chunk(b"LIST", b"pdta",
               _chunk(b"phdr", *(struct.pack("<20s3H12x", b"set", 0, 0, bag) for bag in (0, 1))),
               _chunk(b"pbag", struct.pack("<4H", 0, 0, 1, 0)), _chunk(b"pmod", bytes(10)),
               _chunk(b"pgen", struct.pack("<4H", INSTRUMENT, 0, 0, 0)),
               _chunk(b"inst", *(struct.pack("<20sH", b"set", bag) for bag in (0, len(bags)))),
               _chunk(b"ibag", *bags, struct.pack("<HH", len(generators), 0)),
               _chunk(b"imod", bytes(10)), _chunk(b"igen", *generators, bytes(4)),
               _chunk(b"shdr", *headers, bytes(46))))


def midi_file(notes, step_ms):
    """A (key, velocity) at each step of under 128 ms. No key is lifted."""
    track = b"".join(bytes([step_ms, 0x90, *note]) for note in notes) + b"\0\xff\x2f\0"
    # At the usual 120 beats a minute, 500 ticks a beat are one each ms.
    return (b"MThd" + struct.pack(">I3H", 6, 0, 1, 500)
            + b"MTrk" + struct.pack(">I", len(track)) + track)
