"""Checks that a wheel and an sdist hold what they must, and nothing else.

Usage: archives.py CLONE ARCHIVE...
"""

import re
import subprocess
import sys
import tarfile
import zipfile

IN_THE_SDIST = re.compile(
    r"(src|fst|lexc|rules|docs|examples)/.*|\.ci/main_job\.py"
    r"|LICENSE|MANIFEST\.in|README\.md|pyproject\.toml|setup\.py"
)
MADE_FOR_THE_SDIST = re.compile(r"PKG-INFO|setup\.cfg|src/twolevel\.egg-info/.*")


def differences(archive, held, wanted):
    return [f"{archive} lacks {name}" for name in sorted(wanted - held)] + [
        f"{archive} should not hold {name}" for name in sorted(held - wanted)
    ]


def wheel_faults(wheel, tracked):
    wanted = {"info/METADATA", "info/RECORD", "info/WHEEL", "info/licenses/LICENSE"}
    wanted |= {"info/entry_points.txt", "info/top_level.txt", "twolevel/py.typed"}
    wanted.add("twolevel/_cython.so")
    for name in tracked:
        if name.startswith("fst/"):
            pack = name.removeprefix("fst/").partition(".")[0]
            wanted |= {f"twolevel/packs/{pack}.tlm", f"twolevel/packs/{pack}.CREDITS.md"}
            wanted.add(f"info/licenses/fst/{pack}.CREDITS.md")
        elif name.endswith(".pyx"):
            kernel = name.removeprefix("src/").removesuffix(".pyx")
            wanted |= {f"{kernel}.so", f"{kernel}.pyi"}
        elif name.startswith("src/") and not name.endswith(".pxd"):
            wanted.add(name.removeprefix("src/"))
    with zipfile.ZipFile(wheel) as archive:
        names = [re.sub(r"^[^/]*\.dist-info", "info", name) for name in archive.namelist()]
    return differences("the wheel", {re.sub(r"\.cpython-.*", ".so", n) for n in names}, wanted)


def sdist_faults(sdist, tracked):
    with tarfile.open(sdist) as archive:
        names = [member.name.partition("/")[2] for member in archive if member.isfile()]
    held = {name for name in names if not MADE_FOR_THE_SDIST.fullmatch(name)}
    return differences("the sdist", held, set(filter(IN_THE_SDIST.fullmatch, tracked)))


if __name__ == "__main__":
    clone, *archives = sys.argv[1:]
    listing = subprocess.check_output(["git", "ls-files", "-z"], cwd=clone, encoding="utf-8")
    tracked = listing.split("\0")
    faults = []
    for path in archives:
        faults += (wheel_faults if path.endswith(".whl") else sdist_faults)(path, tracked)
    sys.exit("\n".join(faults) or 0)
