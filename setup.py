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
        if self.editable_mode:
            return  # A checkout reads fst/ itself.
        packs = Path(self.build_lib, "twolevel", "packs")
        shutil.rmtree(packs, ignore_errors=True)
        packs.mkdir(parents=True)
        for file in Path("fst").glob("*"):
            if file.suffix in (".tlm", ".md"):
                shutil.copyfile(file, packs / file.name)


kernels = cythonize("src/twolevel/**/*.pyx", include_path=["src"], quiet=True)
if os.name != "nt":
    for kernel in kernels:
        kernel.extra_compile_args.append("-g0")  # Debug tables double the build time.

setup(
    ext_modules=kernels,
    cmdclass={"build_py": BuildWithPacks},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
