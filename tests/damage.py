"""Random damage to files, and to a model's sections as if its checksum had been made good."""

import json
import struct
import zlib
from math import inf, nan
from pathlib import Path

import twolevel

MODELS = Path(__file__).parent / "files" / "models"

NUMBERS = [0, 1, -1, 2, 3, 255, 256, 65536, 2**31, -(2**31) - 1, 2**64, 10**400]
NUMBERS += [0.5, 1e-300, 1e30, -1e30, 1e308, inf, nan]
TEXTS = ["", " ", "a", "1", "(", "\\", "]", "+", "-", "\0", "\ud800", "ff", "00", "é" * 300, "{"]
TEXTS += ["@_GUESS_@", "@root@", "@root.N=a@", "@inflection@", "@prefix.V@", "@U.A.b@", "+N"]
OTHERS = [None, True, [], {}, [[]], [None], [1], ["a"], [["a"]], {"a": 1}, {"": "a"}, {"a": []}]
EXTREMES = [
    *(struct.pack("<I", each) for each in (0, 1, 0xFFFF, 2**24, 2**31 - 1, 2**31, 2**32 - 1)),
    *(struct.pack("<H", each) for each in (0, 1, 0x3FFF, 0x7BFF, 0x7FFF, 0x8000, 0xFFFF)),
    *(struct.pack("<f", each) for each in (nan, inf, -inf, 3e38, -3e38, -1000, 1e-45)),
]


def exported_samples(folder):
    """The content of a small grammar in each format that can be imported."""
    model = twolevel.load(MODELS / "version-1.tlm")
    samples = {}
    for name in ("att", "att lttoolbox", "att openfst", "hfst", "hfstol", "foma", "openfst"):
        format, _, dialect = name.partition(" ")
        model.export(folder / "sample", format, dialect=dialect or None)
        samples[name] = (folder / "sample").read_bytes()
    return samples


def damaged(blocks, names, chance):
    """The blocks after damage to one of `names`, that name, and what was done."""
    name = chance.choice(names)
    if chance.random() < 0.3:  # Settings are few among the sections, and have the most shapes.
        name = chance.choice([each for each in names if _is_json(blocks[each])] or names)
    changed, kind = dict(blocks), chance.random()
    if kind < 0.02:
        del changed[name]
        return changed, name, "missing"
    if kind < 0.04:
        folder = name.rpartition("/")[0] or name
        return {k: v for k, v in blocks.items() if not k.startswith(folder)}, name, "all missing"
    if kind < 0.08:
        other = chance.choice(names)
        changed[name], changed[other] = blocks[other], blocks[name]
        return changed, name, f"swapped with {other}"
    changed[name], how = _damaged_block(blocks[name], chance)
    return changed, name, how


def _is_json(block):
    return block[:1] + block[-1:] in (b"[]", b"{}")


def _damaged_block(block, chance):
    if block[:1] == b"x" and chance.random() < 0.9:
        try:
            inner, how = _damaged_block(zlib.decompress(block), chance)
            return zlib.compress(inner, 1), how
        except zlib.error:
            pass
    if _is_json(block) and chance.random() < 0.95:
        value, how = _damaged_value(json.loads(block), chance)
        return json.dumps(value).encode(), how
    return damaged_bytes(block, chance)


def damaged_bytes(block, chance):
    size, kind = len(block), chance.random()
    if kind < 0.12 or not size:
        keep = chance.choice([0, 4, size - 4, size - 1, size // 8 * 4, chance.randint(0, size)])
        return block[:keep], f"cut at {keep}"
    if kind < 0.15:
        return block + chance.choice([block, bytes(4), b"\xff" * 12]), "lengthened"
    if kind < 0.2:
        filling = chance.choice(EXTREMES)
        return (filling * size)[:size], f"filled with {filling.hex()}"
    content = bytearray(block)
    if kind < 0.26:  # One field of every record.
        new, step = chance.choice(EXTREMES), chance.choice([8, 12, 12, 36])
        for place in range(chance.choice([0, 2, 4, 8, 8]), min(size, 1 << 16), step):
            content[place : place + len(new)] = new
        return bytes(content[:size]), f"{new.hex()} every {step} bytes"
    if kind < 0.5:  # Small numbers pass the checks of range, and so reach the kernels.
        for _ in range(count := chance.choice([1, 3, 10, 30])):
            place = min(chance.randrange(size) // 12 * 12 + chance.choice([0, 2, 4]), size - 1)
            content[place] = chance.randrange(chance.choice([3, 20, 36]))
        return bytes(content), f"{count} small numbers"
    count = chance.choice([1, 1, 1, 2, 5, 1 + min(size // 50, 2000)])
    for _ in range(count):
        place = chance.choice([chance.randrange(size)] * 4 + [chance.randrange(24), size - 1])
        place = min(place, size - 1)
        other = chance.randrange(size) // 4 * 4
        near = bytes([(content[place] + chance.choice([1, -1])) % 256])
        new = chance.choice(
            [chance.choice(EXTREMES), chance.randbytes(1), near, block[other : other + 4]]
        )
        place -= place % len(new)
        content[place : place + len(new)] = new
    return bytes(content[:size]), f"{count} changes, the last {new.hex()} at {place}"


def _damaged_value(value, chance):
    if value and isinstance(value, dict | list) and chance.random() < 0.93:
        copy = value.copy()
        key = chance.choice(list(value) if isinstance(value, dict) else range(len(value)))
        kind = chance.random()
        if kind < 0.06:
            del copy[key]
            return copy, f"/{key} missing"
        if kind < 0.12 and isinstance(value, dict):
            name = chance.choice(TEXTS)
            copy[name] = copy.pop(key)
            return copy, f"/{key} renamed {name!a}"
        if kind < 0.12:
            count = chance.choice([1, 300])
            return value + [value[key]] * count, f"/{key} added {count} times"
        copy[key], how = _damaged_value(value[key], chance)
        return copy, f"/{key}{how}"
    alike = TEXTS if isinstance(value, str) else NUMBERS if isinstance(value, int | float) else None
    new = chance.choice(chance.choice([alike or OTHERS, NUMBERS + TEXTS + OTHERS]))
    return new, f" = {new!a}"
