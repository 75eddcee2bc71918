"""What users rely on stays as tests/pins/ has it. Additions need no change there.

To pin additions too, run `python tests/test_public_interface.py`. To pin another command's output,
first add its `$` line to outputs.txt. The script never drops or alters a pin.
The statuses of Ctrl-C and of a closed pipe are in cli/test_process.py.
"""

import dataclasses
import gzip
import hashlib
import inspect
import json
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import click
import pytest

import twolevel
from twolevel.cli.group import twolevel as group
from twolevel.files.modelfile import FORMAT_VERSION
from twolevel.misaki import Fallback
from twolevel.testing import grammar_tests

INTERFACE = Path(__file__).parent / "pins" / "interface.txt"
OUTPUTS = INTERFACE.with_name("outputs.txt")
MODELS = Path(__file__).parent / "files" / "models"
FILES = {
    "gold.tsv": "talola\ttalo+la\nkivimi\tkivi+mi\n",
    "corpus.txt": "sopu sopula sopumi sopula\n",
    "faulty.lexc": "LEXICON Root\ncat Missing ;\n",
    "broken.lexc": "LEXICON Root\n< [ a > # ;\n",
    "good.lexc": "LEXICON Root\ncat # ;\n",
    "failing.yaml": "Tests:\n  Nouns:\n    cat: dog\n",
}
UNSTEADY_KEYS = {"seconds", "words_per_second", "version", "message"}


def signature_facts(name, function):
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    yield f"{name} requires ({', '.join(p.name for p in parameters if p.default is p.empty)})"
    for place, each in enumerate(parameters):
        if each.kind is not each.KEYWORD_ONLY:
            yield f"{name} takes {each.name} in place {place}"
        if each.kind is not each.POSITIONAL_ONLY:
            default = each.default.__name__ if inspect.isfunction(each.default) else each.default
            yield f"{name} takes {each.name}={'' if default is each.empty else repr(default)}"


def class_facts(name, kind):
    for base in kind.__mro__[1:-1]:
        yield f"{name} is a {base.__name__}"
    if dataclasses.is_dataclass(kind):
        yield f"{name} has frozen={kind.__dataclass_params__.frozen}"
        yield from signature_facts(name, kind)
        for field in dataclasses.fields(kind):
            annotation = inspect.formatannotation(field.type)
            yield f"{name}.{field.name} holds {re.sub(r'twolevel[a-z_.]*', '', annotation)}"
    for member, value in vars(kind).items():
        if member == "__call__" or not member.startswith("_"):
            if inspect.isfunction(value):
                yield from signature_facts(f"{name}.{member}", value)
            elif isinstance(value, property):
                yield f"{name}.{member} is a property"


def python_facts():
    for name in twolevel.__all__:
        value = getattr(twolevel, name)
        yield f"{name} is in __all__"
        yield from (class_facts if inspect.isclass(value) else signature_facts)(name, value)
    yield from signature_facts("misaki.Fallback", Fallback)
    yield from class_facts("misaki.Fallback", Fallback)
    yield from signature_facts("testing.grammar_tests", grammar_tests)
    for name in vars(twolevel.GrammarError("", twolevel.errors.Location("", 1, 1, ""))):
        yield f"GrammarError has {name}"
    yield from class_facts("Location", twolevel.errors.Location)


def command_facts(name, command):
    parameters = command.get_params(click.Context(command, help_option_names=["-h", "--help"]))
    options = [each for each in parameters if isinstance(each, click.Option)]
    yield f"{name} requires ({', '.join(max(o.opts, key=len) for o in options if o.required)})"
    for place, each in enumerate(p for p in parameters if isinstance(p, click.Argument)):
        yield f"{name} argument {place} has nargs={each.nargs}, required={each.required}"
    for option in options:
        kind = "a switch" if option.is_flag else "repeatable" if option.multiple else "one value"
        default = option.to_info_dict()["default"]
        for flag in option.opts + option.secondary_opts:
            yield f"{name} {flag} is {kind}" + (f", by default {default}" if default else "")
        for choice in getattr(option.type, "choices", ()):
            yield f"{name} {max(option.opts, key=len)} may be {choice}"


def offered():
    facts = {*python_facts(), *command_facts("twolevel", group)}
    for name, command in group.commands.items():
        facts.update(command_facts(f"twolevel {name}", command))
    return facts


def pinned_outputs():
    """Each command line, with its output and then its exit status."""
    steps = re.split(r"^\$ ", OUTPUTS.read_text("utf-8"), flags=re.MULTILINE)[1:]
    return dict(step.split("\n", 1) for step in steps)


def output_of(line, folder):
    """A line that ends in a comment pins only its status, since text for people may change."""
    shutil.copytree(MODELS, folder, dirs_exist_ok=True)
    for name, text in FILES.items():
        (folder / name).write_text(text, encoding="utf-8")
    command = [sys.executable, "-m", *shlex.split(line, comments=True)]
    done = subprocess.run(command, cwd=folder, input=b"", capture_output=True)
    content = b"" if " # " in line else done.stdout
    if (folder / "out.txt").exists():
        content += (folder / "out.txt").read_bytes()
    if (folder / "out.bin").exists():
        written = (folder / "out.bin").read_bytes()
        if written.startswith(b"\x1f\x8b"):  # Builds of zlib compress differently.
            written = gzip.decompress(written)
        content += f"{hashlib.sha256(written).hexdigest()}\n".encode()
    return f"{content.decode()}[exit {done.returncode}]\n"


def without_additions(value, pinned):
    """JSON objects may gain keys."""
    if isinstance(value, dict) and isinstance(pinned, dict):
        return {
            key: pinned[key] if key in UNSTEADY_KEYS else without_additions(value[key], pinned[key])
            for key in pinned.keys() & value.keys()
        }
    if isinstance(value, list) and isinstance(pinned, list) and len(value) == len(pinned):
        return list(map(without_additions, value, pinned))
    return value


def parsed(output):
    """The JSON values that an output begins with, each on lines of its own, and the rest."""
    values = []
    while output.startswith(("{", "[\n", "[{", "[]")):
        value, end = json.JSONDecoder().raw_decode(output)
        values.append(value)
        output = output[end:].removeprefix("\n") if output[end] == "\n" else f"?{output[end:]}"
    return [*values, output]


def test_no_name_parameter_or_flag_is_removed_or_changed():
    assert set(INTERFACE.read_text("utf-8").splitlines()) - offered() == set()


@pytest.mark.parametrize(("line", "pinned"), pinned_outputs().items(), ids=list(pinned_outputs()))
def test_output_and_exit_status(line, pinned, tmp_path):
    output = output_of(line, tmp_path)
    assert without_additions(parsed(output), parsed(pinned)) == parsed(pinned)
    if line.startswith(("twolevel analyse", "twolevel generate", "twolevel pronounce")):
        assert output.count("\n") == pinned.count("\n")  # Their JSON has one object a line.


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_model_of_each_format_version_is_pinned(version):
    models = [path for path in MODELS.glob("*.tlm") if path.read_bytes()[8] == version]
    assert any(f"-m {path.name}" in line for path in models for line in pinned_outputs())


if __name__ == "__main__":
    facts = offered().union(INTERFACE.read_text("utf-8").splitlines())
    INTERFACE.write_text("".join(f"{fact}\n" for fact in sorted(facts)), encoding="utf-8")
    with tempfile.TemporaryDirectory() as scratch:
        steps = [
            f"$ {line}\n{pinned or output_of(line, Path(scratch, str(number)))}"
            for number, (line, pinned) in enumerate(pinned_outputs().items())
        ]
    OUTPUTS.write_text("".join(steps), encoding="utf-8")
