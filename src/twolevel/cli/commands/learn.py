from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from twolevel.cli.display import ProgressBar
from twolevel.cli.file_options import file_options, table_options
from twolevel.cli.gold_options import Buckets, buckets_option, gold_in_buckets
from twolevel.cli.interrupts import orderly_interrupts
from twolevel.cli.saving import check_output, save
from twolevel.errors import InputError
from twolevel.extras import needing_extra
from twolevel.files.writing import replace_file
from twolevel.learned.methods import METHODS
from twolevel.model import Model

if TYPE_CHECKING:
    from twolevel.learning.examples import Examples
    from twolevel.training.gold import GoldWord

_ROWS_SHOWN = 10


@click.command(short_help="Make an analyser from a segmented word list.")
@click.argument("gold_file", metavar="GOLD")
@click.option("-o", "--output", metavar="MODEL", required=True, help="The model file to write.")
@click.option(
    "--method",
    type=click.Choice(list(METHODS)),
    default="combined",
    help="combined is the most accurate, and the default; patterns is the smallest and fastest.",
)
@click.option("--sources", metavar="DIR", help="Also write the fst method's lexc and twolc files.")
@click.option("--force", is_flag=True, help="Let --sources replace files that differ.")
@click.option("--unaligned", metavar="FILE", help="Write all rows that could not be aligned.")
@buckets_option
@table_options
@file_options
def learn(
    gold_file: str,
    output: str,
    method: str,
    sources: str | None,
    force: bool,
    unaligned: str | None,
    buckets: Buckets,
) -> None:
    """Learn to divide words into morphemes from the examples in GOLD.

    Each line of GOLD has a word, a tab, and its morphemes: happy+ness, happy @@ness, or with
    several types of boundary, as in huid#arts. A count may follow.

    \b
    Examples:
      twolevel learn gold.tsv -o learned.tlm
      twolevel learn gold.tsv -o draft.tlm --method fst --sources draft
      twolevel learn gold.tsv -o learned.tlm --buckets 0,2-9
    """
    from twolevel.learning.pipeline import learn_model

    if sources is not None and "fst" not in METHODS[method]:
        raise click.UsageError("--sources goes with --method fst or combined")
    check_output(output, [gold_file])
    if unaligned is not None:
        check_output(unaligned, [gold_file, output])
    if sources is not None and Path(sources).exists() and not Path(sources).is_dir():
        raise InputError(f"cannot write the sources into {sources}: it is not a folder")
    gold = gold_in_buckets(gold_file, buckets)
    with needing_extra("compile", f"learning with --method {method}"), ProgressBar() as bar:
        learned = learn_model(gold, method, bar)
    save(Model(learned.engine), output)
    click.echo(_summary(len(gold), learned.examples, learned.unaligned, unaligned), err=True)
    if unaligned is not None:
        rows = [f"{row.word}\t{row.segmentation}\t{row.place}\n" for row in learned.unaligned]
        _write(Path(unaligned), "".join(rows))
    if sources is not None:
        _write_sources(Path(sources), learned.examples, force)


def _summary(
    rows: int, examples: "Examples", unaligned: Sequence["GoldWord"], listing: str | None
) -> str:
    morphemes = {piece.form for example in examples.words for piece in example.pieces}
    lines = [
        f"Learned from {rows - len(unaligned):,} of {rows:,} rows: {len(morphemes):,} morphemes, "
        f"boundaries {' '.join(examples.boundaries)}"
    ]
    if all(len(example.pieces) == 1 for example in examples.words):
        lines.append("twolevel: warning: no row has two morphemes, so the model will split nothing")
    if unaligned:
        lines.append(f"Rows whose morphemes could not be aligned with the word: {len(unaligned):,}")
        shown = unaligned[:_ROWS_SHOWN]
        lines += [f"  {row.place}: {row.word[:60]}  {row.segmentation[:90]}" for row in shown]
        if len(unaligned) > len(shown):
            lines.append(f"  All are in {listing}" if listing else "  --unaligned FILE lists all")
    return "\n".join(lines)


def _write_sources(folder: Path, examples: "Examples", force: bool) -> None:
    from twolevel.learning.fst import write_sources

    files = {folder / name: text for name, text in write_sources(examples).items()}
    for path, text in files.items():
        # The draft is there to be edited, and learning again must not undo that work.
        if not force and path.is_file() and path.read_bytes() != text.encode():
            raise InputError(
                f"{path} exists and differs, so the sources were not written; --force replaces it"
            )
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from error
    for path, text in files.items():
        _write(path, text)


def _write(path: Path, text: str) -> None:
    with orderly_interrupts(), replace_file(path) as stream:
        stream.write(text.encode())
