"""Build the pronunciation lexicon of a corpus on Dask.

pip install 'dask[distributed]'
python examples/lexicon_on_dask.py corpus/*.txt > lexicon.tsv
"""

import argparse
import re
import sys

import dask.bag
from dask.distributed import Client

import twolevel

WORD = re.compile(r"[^\W\d_]+(?:['’][^\W\d_]+)*")


def entries(words: list[str], model: twolevel.Model) -> list[tuple[str, str]]:
    said = zip(words, model.pronounce_many(words), strict=True)
    return [(word, " ".join(each.phones)) for word, readings in said for each in readings]


def lexicon(files: list[str], model: twolevel.Model, parts: int = 8) -> list[tuple[str, str]]:
    """Each distinct word with its phones, sorted. The workers get the model as a reference."""
    lines = dask.bag.read_text(files, encoding="utf-8-sig")
    words = lines.map(str.lower).map(WORD.findall).flatten().distinct().repartition(parts)
    return sorted(words.map_partitions(list).map_partitions(entries, model).compute())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("files", nargs="+", help="UTF-8 text")
    parser.add_argument("-l", "--language", default="en", help="a pack's code or a model file")
    parser.add_argument("--workers", type=int, help="local processes; default: one for each core")
    parser.add_argument("--scheduler", help="the address of a running cluster, to use instead")
    arguments = parser.parse_args()

    local = {"n_workers": arguments.workers, "threads_per_worker": 1, "dashboard_address": None}
    with Client(arguments.scheduler) if arguments.scheduler else Client(**local):
        rows = lexicon(arguments.files, twolevel.load(arguments.language))
    sys.stdout.buffer.write("".join(f"{word}\t{phones}\n" for word, phones in rows).encode())


if __name__ == "__main__":
    main()
