"""The commands of the tutorial and the README print what those pages show."""

import re
import subprocess
import sys

import pytest
from support import REPOSITORY, require_tools

FILE_OR_SESSION = re.compile(r"`([\w.]+)`:\n\n```\n(.*?)```|```console\n(.*?)```", re.DOTALL)


@pytest.mark.parametrize("page", ["docs/tutorial.md", "README.md"])
def test_commands(page, tmp_path):
    require_tools("hfst-lookup", "sed")
    commands = 0
    for name, content, session in FILE_OR_SESSION.findall((REPOSITORY / page).read_text("utf-8")):
        if name:
            (tmp_path / name).write_text(content, encoding="utf-8")
        for step in re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]:
            command, _, shown = step.partition("\n")
            done = subprocess.run(
                re.sub("^twolevel", f'"{sys.executable}" -m twolevel', command),
                shell=True,
                cwd=tmp_path,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
            )
            assert done.stdout.strip() == shown.strip(), command
            commands += 1
    assert commands


def test_the_python_example():
    [code] = re.findall(
        "```python\n(.*?)```", (REPOSITORY / "README.md").read_text("utf-8"), re.DOTALL
    )
    assert "assert" in code
    exec(code, {})


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere_and_every_page_is_linked():
    pages = [REPOSITORY / "README.md", *sorted((REPOSITORY / "docs").glob("*.md"))]
    broken, linked = [], set()
    for page in pages:
        prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
        for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
            target = (page.parent / name).resolve() if name else page
            linked.add(target if page == pages[0] else None)
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []
    assert [page.name for page in pages[1:] if page not in linked] == []
