"""Uses an installed twolevel as its users do, in an empty folder.

With --compile the extra of that name must be installed, and without it, it must be absent.
cibuildwheel runs this on every system, so it needs nothing but the wheel.
"""

import importlib
import importlib.metadata
import pkgutil
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

import twolevel

# For each pack: a word, its lemma, and a coined word, which it can only guess.
WORDS = {
    "en": ("mice", "mouse", "yomping"),
    "nl": ("huizen", "huis", "sprokkelfant"),
    "de": ("Häuser", "Haus", "Knorbelung"),
}
FILES = {
    "nouns.lexc": "Multichar_Symbols +Pl\nLEXICON Root\n< f o x | c a t > N ;\n"
    "LEXICON N\n+Pl:%^s # ;\n",
    "spelling.twolc": 'Alphabet a c f o s t x %^:0 ;\nRules\n"e after x" %^:e <=> x _ s ;\n',
    "nouns.yaml": "Tests:\n  Nouns:\n    fox+Pl: foxes\n",
    "gold.tsv": "".join(
        f"{root}{suffix}\t{root}+{suffix}\n"
        for root in ("walk", "jump", "talk", "play", "look", "work", "call", "help")
        for suffix in ("ing", "ed", "er", "s")
    ),
}


def command(line, status=0):
    program = shutil.which("twolevel", path=sysconfig.get_path("scripts"))
    done = subprocess.run([program, *line.split()], capture_output=True, cwd=folder)
    printed = (done.stdout + done.stderr).decode()
    assert done.returncode == status, f"twolevel {line}\n{printed}"
    return printed


def check_the_install():
    assert Path(twolevel.__file__).is_relative_to(sysconfig.get_path("platlib")), twolevel.__file__
    assert command("--version") == f"twolevel {importlib.metadata.version('twolevel')}\n"


def import_every_module():
    for module in pkgutil.walk_packages(twolevel.__path__, "twolevel."):
        if module.name != "twolevel.training.tagger":  # It needs PyTorch.
            importlib.import_module(module.name)


def use_the_packs():
    for language, (word, lemma, coined) in WORDS.items():
        pack = twolevel.load(language)
        best = pack.analyse(word)[0]
        assert best.lemma.lower() == lemma.lower(), best
        assert word.lower() in [each.form.lower() for each in pack.generate(best.analysis, n=5)]
        assert pack.pronounce(word)[0].source != "guess"
        [guessed] = pack.pronounce(coined)
        assert guessed.source == "guess", guessed
        said = command(f"pronounce -l {language} --format tsv {coined}")
        assert said == f"{coined}\t{' '.join(guessed.phones)}\n", said
    assert command("analyse --format tsv mogged").startswith("mogged\tmog+V+Past\t")
    assert command("generate --format tsv mog+V+PresPart").split("\t")[1] == "mogging"


def use_the_compiler():
    command("compile nouns.lexc --rules spelling.twolc -o nouns.tlm")
    command("test -m nouns.tlm nouns.yaml")
    command("export -m nouns.tlm --format hfstol -o nouns.hfstol")
    command("import nouns.hfstol -o again.tlm")
    for model in ("nouns.tlm", "again.tlm"):
        assert command(f"analyse -m {model} --format tsv foxes") == "foxes\tfox+Pl\t0.000000\n"
    learn("combined")


def learn(method):
    command(f"learn gold.tsv --method {method} -o learned.tlm")
    assert "\tmark+ing\t" in command("analyse -m learned.tlm --format tsv marking")


def do_without_the_compiler():
    learn("patterns")
    for line in (
        "compile nouns.lexc -o nouns.tlm",
        "check nouns.lexc",
        "explain nouns.lexc -w foxes",
        "test nouns.lexc nouns.yaml",
        "draw nouns.lexc --format dot",
        "learn gold.tsv -o learned.tlm",
    ):
        advice = command(line, status=1)
        assert "pip install" in advice and "pynini>=" in advice, advice


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for name, text in FILES.items():
            Path(folder, name).write_text(text, encoding="utf-8")
        check_the_install()
        use_the_packs()
        if "--compile" in sys.argv:
            import_every_module()
            use_the_compiler()
        else:
            do_without_the_compiler()
