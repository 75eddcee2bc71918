"""The data files of installed packages."""

import gzip
import json
import math
from importlib.metadata import distribution
from pathlib import Path
from typing import Any


def package_file(package: str, name: str) -> Path:
    return Path(str(distribution(package).locate_file(f"{package}/{name}")))


def unzipped(package: str, name: str) -> str:
    return gzip.decompress(package_file(package, f"data/{name}").read_bytes()).decode()


def spacy_table(name: str) -> Any:
    return json.loads(unzipped("spacy_lookups_data", f"{name}.json.gz"))


def zipf_of(frequency: float | None) -> float:
    """The base-10 logarithm of occurrences in a billion words, or 0."""
    return math.log10(frequency) + 9 if frequency else 0.0
