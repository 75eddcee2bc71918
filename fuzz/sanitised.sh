#!/bin/sh
# Run Python on a copy of src/ whose kernels are built under AddressSanitizer and UBSan:
#
#     fuzz/sanitised.sh fuzz/models.py --cases 2000
#     fuzz/sanitised.sh fuzz/importers.py FOLDER -runs=20000
#
# It needs Linux and GCC. The copy stays in $SANITISED, and only changed kernels are built again.
set -eu
repository=$(cd "$(dirname "$0")/.." && pwd)
python=${PYTHON:-$repository/.venv/bin/python}
copy=${SANITISED:-${TMPDIR:-/tmp}/twolevel-sanitised}

mkdir -p "$copy"
ln -sfn "$repository/fst" "$copy/fst"
(cd "$repository" && tar -c --exclude='*.so' --exclude='*.cpp' --exclude=__pycache__ src/twolevel) |
    tar -x -C "$copy"

include=$("$python" -c 'import sysconfig; print(sysconfig.get_path("include"))')
(
    cd "$copy"
    "$python" -c 'from Cython.Build import cythonize
cythonize("src/twolevel/**/*.pyx", include_path=["src"], quiet=True)'
    find src -name '*.cpp' | sort | while read -r source; do
        kernel=${source%.cpp}.so
        [ "$kernel" -nt "$source" ] && continue
        echo "building $kernel" >&2
        g++ -shared -fPIC -w -O"${OPTIMISE:-0}" -g1 -fwrapv -I"$include" -D_GLIBCXX_ASSERTIONS \
            -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all \
            "$source" -o "$kernel"
    done
)

# Python itself is not instrumented, so the runtime must be loaded first, and must see every
# allocation. It needs libstdc++ beside it to follow C++ exceptions.
LD_PRELOAD="$(g++ -print-file-name=libasan.so) $(g++ -print-file-name=libstdc++.so)" \
ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1:handle_abort=1:hard_rss_limit_mb=3000:malloc_context_size=0:quarantine_size_mb=32 \
PYTHONMALLOC=malloc PYTHONPATH="$copy/src" OPENBLAS_NUM_THREADS=1 \
    exec "$python" "$@"
