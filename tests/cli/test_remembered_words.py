import tracemalloc

from twolevel.cli import answering


def test_short_outputs_of_ever_new_words_stay_within_the_budget(monkeypatch):
    budget = 1 << 18
    monkeypatch.setattr(answering, "_BYTES_REMEMBERED", budget)
    written = answering._WrittenWords(lambda words: [[] for _ in words], lambda word, _: word[-1])
    tracemalloc.start()
    try:
        for batch in range(300):
            outputs = written.of({f"word{batch}-{number}" for number in range(100)})
            assert outputs[f"word{batch}-7"] == ("7", False)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 2 * budget
