"""One model among threads and processes."""

import copy
import multiprocessing
import pickle
import random
import shutil
import subprocess
import sys
import threading
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

import pytest
from invented_language import invented_rows
from support import REPOSITORY, absent

import twolevel

MODELS = REPOSITORY / "tests" / "files" / "models"
THREADS = 6


def coined(count):
    chance = random.Random(0)
    parts = [["un", "re", "", "Over"], ["mog", "work", "read", "huis", "Zeit", "21"]]
    parts += [["", "able", "note", "-top", "lich"], ["", "s", "ed", "en", "'s"]]
    return ["".join(map(chance.choice, parts)) for _ in range(count)]


def everything(model, word):
    analyses = model.analyse(word, n=3)
    forms = [model.generate(analysis.analysis) for analysis in analyses[:1]]
    return analyses, forms, model.phone_sets and model.pronounce(word, n=2)


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("en", {"lexicon": MODELS / "user-lexicon-1.tsv"}, coined(80)),
        ("nl", {}, coined(60)),
        ("de", {}, coined(60)),
        (MODELS / "version-1.tlm", {}, ["sheep", "cats", "wugs", "cafés"] * 50),
        (MODELS / "learned-version-2.tlm", {}, [word for word, _ in invented_rows(60)]),
    ],
)
def test_threads_get_the_same_answers(name, options, words):
    alone = twolevel.load(name, **options)
    expected = {word: everything(alone, word) for word in words}
    shared = twolevel.load(name, **options)  # Not yet used, so the threads also race to prepare it.
    start = threading.Barrier(THREADS)

    def work(seed):
        start.wait()
        order = random.Random(seed).sample(words, len(words))
        return {word: everything(shared, word) for word in order}

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(THREADS) as pool:
            assert list(pool.map(work, range(THREADS))) == [expected] * THREADS
    finally:
        sys.setswitchinterval(interval)


def test_a_pack_pickles_as_its_language(english):
    pickled = pickle.dumps(english)
    assert len(pickled) < 200
    assert b".tlm" not in pickled
    assert pickle.loads(pickled).pronounce("yomping") == english.pronounce("yomping")
    assert copy.deepcopy(english).language == "en"


def test_a_file_is_found_from_another_folder_and_refused_once_changed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "kept.tlm", "replaced.tlm":
        shutil.copy(MODELS / "version-1.tlm", name)
    kept, replaced = (pickle.dumps(twolevel.load(name)) for name in ("kept.tlm", "replaced.tlm"))
    twolevel.load(MODELS / "pack-version-1.tlm").save("replaced.tlm")
    monkeypatch.chdir(REPOSITORY)
    assert pickle.loads(kept).analyse("sheep")[0].analysis == "sheep+N+Sg"
    with pytest.raises(twolevel.ModelError, match=r"replaced\.tlm has changed"):
        pickle.loads(replaced)


def test_a_user_lexicon_goes_along(tmp_path):
    lexicon = tmp_path / "mine.tsv"
    lexicon.write_text("zyx\tN\tZ IH1 K S\n", encoding="utf-8")
    model = twolevel.load("en", lexicon=lexicon)
    assert pickle.loads(pickle.dumps(model)).pronounce("zyx")[0].source == "lexicon"
    lexicon.write_text("zyx\tN\tZ AY1 K S\n", encoding="utf-8")
    pickled = pickle.dumps(twolevel.load("en", lexicon=lexicon))
    lexicon.write_text("other\tN\n", encoding="utf-8")
    with pytest.raises(twolevel.ModelError, match=r"mine\.tsv has changed"):
        pickle.loads(pickled)


def test_a_model_with_no_file_goes_whole_and_so_do_errors(tmp_path):
    lexc = tmp_path / "cats.lexc"
    lexc.write_text("LEXICON Root\ncat+Pl:cats # ;\n", encoding="utf-8")
    model = pickle.loads(pickle.dumps(twolevel.compile(lexc)))
    assert model.analyse("cats")[0].analysis == "cat+Pl"
    lexc.write_text("LEXICON Root\n< [ > # ;\n", encoding="utf-8")
    with pytest.raises(twolevel.GrammarError) as raised:
        twolevel.compile(lexc)
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_workers_answer_alike_and_map_the_same_pages(english, method):
    words = coined(40)
    with ProcessPoolExecutor(2, multiprocessing.get_context(method)) as pool:
        assert list(pool.map(english.pronounce, words)) == list(english.pronounce_many(words))
        if not Path("/proc/self/smaps").exists():
            return
        maps = pool.submit(Path("/proc/self/smaps").read_text).result()
    kilobytes = Counter()
    for mapping in maps.split("en.tlm\n")[1:]:  # A forked worker also has its parent's.
        for line in mapping.partition("VmFlags")[0].splitlines():
            kilobytes[line.split(":")[0]] += int(line.split()[1])
    # How many pages are in memory is up to the system, but none may be the worker's own copy.
    assert kilobytes["Shared_Clean"] + kilobytes["Shared_Dirty"] > 0
    assert kilobytes["Anonymous"] == 0


def test_the_dask_example_equals_one_process(english, tmp_path):
    if not find_spec("distributed"):
        absent("dask[distributed]")
    words = [word for word in coined(400) if word.isalpha()] + ["record", "naïve"]
    files = [tmp_path / f"{number}.txt" for number in range(3)]
    for number, file in enumerate(files):
        file.write_text(", ".join(words[number::3]) + ".\n", encoding="utf-8")
    example = REPOSITORY / "examples" / "lexicon_on_dask.py"
    done = subprocess.run(
        [sys.executable, example, *files, "--workers", "2"], capture_output=True, encoding="utf-8"
    )
    expected = [
        f"{word}\t{' '.join(said.phones)}"
        for word in {word.lower() for word in words}
        for said in english.pronounce(word)
    ]
    assert (done.returncode, done.stdout.splitlines()) == (0, sorted(expected)), done.stderr
