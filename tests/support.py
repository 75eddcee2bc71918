"""Access to what some tests need from outside the repository."""

import os
import shutil
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).resolve().parent.parent
SHARED = REPOSITORY.parent / "shared"
MODEL = str(REPOSITORY / "tests" / "files" / "models" / "version-1.tlm")


def absent(what):
    """Skip the test, unless this is CI, where every test must run."""
    if os.environ.get("CI"):
        pytest.fail(f"{what} is needed in CI")
    pytest.skip(f"{what} is absent", allow_module_level=True)


def require_shared(relative):
    path = SHARED / relative
    if not path.exists():
        absent(f"../shared/{relative}")
    return path


def require_tools(*names):
    for name in names:
        if not shutil.which(name):
            absent(f"the command {name}")
