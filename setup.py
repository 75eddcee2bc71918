"""Builds the Cython kernels, and puts the language packs of fst/ into the wheel."""

import os
import shutil
from pathlib import Path

from Cython.Build import cythonize
from setuptools import setup
from setuptools.command.build_py import build_py


class BuildWithPacks(build_py):
    def run(self):
        super().run()
        packs = Path(self.build_lib, "twolevel", "packs")
        packs.mkdir(parents=True, exist_ok=True)
        for file in Path("fst").iterdir():
            shutil.copyfile(file, packs / file.name)


kernels = cythonize("src/twolevel/**/*.pyx", include_path=["src"])
if os.name != "nt":
    for kernel in kernels:
        kernel.extra_compile_args.append("-g0")  # Debug tables double the build time.

setup(
    ext_modules=kernels,
    cmdclass={"build_py": BuildWithPacks},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
