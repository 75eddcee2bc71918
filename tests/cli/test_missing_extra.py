import subprocess
import sys

import pytest

WITHOUT_PYNINI = "import sys; sys.modules['pynini'] = None; from twolevel.cli import main; main()"


@pytest.mark.parametrize(
    "command", ["compile -o g.tlm", "check", "explain -w a", "test", "draw --rule 1"]
)
def test_a_tool_that_needs_the_compiler_says_what_to_install(command, tmp_path):
    (tmp_path / "g.lexc").write_text("LEXICON Root\na # ;\n")
    (tmp_path / "g.twolc").write_text('Alphabet a ; Rules "r" a => _ ;')
    files = ["--rules", "g.twolc"] + ["g.lexc"] * (not command.startswith("draw"))
    done = subprocess.run(
        [sys.executable, "-c", WITHOUT_PYNINI, *command.split(), *files],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1
    assert "add the extra 'compile' with pip install" in done.stderr


@pytest.mark.parametrize("method", ["combined", "fst"])
def test_learning_misses_the_compiler_before_any_work_starts(method, tmp_path):
    (tmp_path / "gold.tsv").write_text("cats\tcat+s\ndogs\tdog+s\n")
    program = (
        "import sys; sys.modules['pynini'] = None; import twolevel; "
        f"twolevel.learn('gold.tsv', {method!r}, progress=print)"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True
    )
    assert "MissingDependencyError" in done.stderr.splitlines()[-1]
    assert done.stdout == ""
