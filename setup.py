"""Builds the Cython kernels, and puts the language packs of fst/ into the wheel."""

import os
import shutil
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

# Cython's support code, compiled once and not into each kernel, which saves a third of the time.
SHARED = "twolevel._cython"
CORES = min(os.cpu_count() or 1, 8)  # Each compiler takes some hundred megabytes.
GCC_AND_CLANG_FLAGS = [
    "-std=c++17",  # Apple's compiler may default to C++98.
    "-ffp-contract=off",  # A fused multiply-add would round weights differently on ARM.
    "-g0",  # Debug tables double the build time.
]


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


class BuildKernels(build_ext):
    """Runs Cython only now, so that asking for the metadata or an sdist is quick."""

    def build_extensions(self):
        translated = cythonize(
            self.extensions,
            include_path=["src"],
            shared_utility_qualified_name=SHARED,
            quiet=True,
            nthreads=CORES,
        )
        sources = {kernel.name: kernel.sources for kernel in translated}
        for kernel in self.extensions:
            kernel.sources = sources[kernel.name]
            if self.compiler.compiler_type != "msvc":
                kernel.extra_compile_args = GCC_AND_CLANG_FLAGS
        self.parallel = CORES  # As an option of setup(), an editable install would lose it.
        super().build_extensions()


def kernel_of(source):
    name = ".".join(source.relative_to("src").with_suffix("").parts)
    return Extension(name, [source.as_posix()], language="c++")


if __name__ == "__main__":  # Cython's worker processes may import this file.
    kernels = [kernel_of(source) for source in sorted(Path("src").rglob("*.pyx"))]
    # The suffix makes it C++. Cython 3.3 fails if it is also given a language.
    shared = Extension(SHARED, [f"src/{SHARED.replace('.', '/')}.cpp"])
    setup(
        ext_modules=[shared, *kernels],
        cmdclass={"build_py": BuildWithPacks, "build_ext": BuildKernels},
    )
