from pathlib import Path

import click

from twolevel.cli.display import ProgressBar
from twolevel.cli.file_options import encoding_option, text_file
from twolevel.cli.grammar_options import max_states_option
from twolevel.cli.saving import check_output, save
from twolevel.errors import GrammarWarning, InputError
from twolevel.extras import needing_extra
from twolevel.model import Model
from twolevel.shipped import PACK_SUFFIX


@click.command(short_help="Make a language pack from lexc/LANG and rules/LANG.")
@click.argument("language", metavar="LANG")
@click.option(
    "--hold-out",
    is_flag=True,
    help="Keep a tenth of all words out of the lexicons and the training, to test on. Needs -o.",
)
@click.option(
    "--root",
    metavar="FOLDER",
    type=click.Path(path_type=Path),
    default=".",
    help="The folder that holds lexc/ and rules/.  [default: the current one]",
)
@click.option(
    "-o", "--output", metavar="MODEL", help="The model file to write.  [default: fst/LANG.tlm]"
)
@max_states_option
@encoding_option
def build(language: str, hold_out: bool, root: Path, output: str | None, max_states: int) -> None:
    """Make a language pack from the sources in lexc/LANG and rules/LANG.

    \b
    Examples:
      twolevel build en
      twolevel build en --hold-out -o en-held-out.tlm
    """
    if hold_out and output is None:
        raise click.UsageError("--hold-out needs -o, so that it does not replace the shipped pack")
    _check_language(language, root)
    if output is None:
        (root / "fst").mkdir(exist_ok=True)
        output = str(root / "fst" / f"{language}{PACK_SUFFIX}")
    check_output(output)
    warnings: list[GrammarWarning] = []
    with needing_extra("build", "building a pack"), ProgressBar() as bar:
        from twolevel.building.pack import build_pack
        from twolevel.engine import Engine
        from twolevel.files.converting import utf8_folder

        patterns = [f"lexc/{language}/**/*", f"rules/{language}/**/*", f"fst/{language}.*.md"]
        with utf8_folder(text_file(str(root)), patterns) as folder:
            sections = build_pack(
                language,
                folder,
                hold_out=hold_out,
                progress=bar,
                max_states=max_states,
                warn=warnings.append,
            )
    for warning in warnings:
        click.echo(warning, err=True)
    save(Model(Engine(sections)), output)


def _check_language(language: str, root: Path) -> None:
    languages = sorted(folder.name for folder in root.glob("lexc/*") if folder.is_dir())
    if not languages:
        raise InputError(
            f"there is no folder {root / 'lexc' / language}: "
            "run this where lexc/ and rules/ are, or give --root"
        )
    if language not in languages:
        raise InputError(f"unknown language {language!r}; lexc/ has: {', '.join(languages)}")
