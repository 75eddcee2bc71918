"""Where the language packs are: inside the package in a wheel, and in fst/ in a checkout."""

from pathlib import Path

from twolevel.errors import ModelError

PACK_SUFFIX = ".tlm"


def shipped_packs() -> dict[str, Path]:
    package = Path(__file__).resolve().parent
    folder = package / "packs"
    if not folder.is_dir():
        folder = package.parent.parent / "fst"
    return {path.stem: path for path in sorted(folder.glob(f"*{PACK_SUFFIX}"))}


def find_pack(language: str) -> Path:
    packs = shipped_packs()
    if language not in packs:
        known = f"the installed packs are: {', '.join(packs)}" if packs else "no pack is installed"
        raise ModelError(f"unknown language {language!r}; {known}")
    return packs[language]
