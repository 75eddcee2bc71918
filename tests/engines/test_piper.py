"""The real Piper, with the voice en_US-ljspeech-medium."""

import runpy
import subprocess
import sys
import wave

import numpy as np
import pytest
from engine_phones import all_phones
from piper import PiperVoice
from support import REPOSITORY

EXAMPLE = REPOSITORY / "examples" / "speak_with_piper.py"


@pytest.fixture(scope="module")
def example():
    return runpy.run_path(str(EXAMPLE))


@pytest.fixture(scope="module")
def voice(example):
    return PiperVoice.load(example["download_voice"]())


@pytest.mark.parametrize("phones", ["espeak", "espeak-en"])
def test_each_phone_is_in_the_voices_map(voice, phones):
    assert set("".join(all_phones(phones))) <= set(voice.config.phoneme_id_map)


@pytest.mark.parametrize("accent", ["en", "en-us"])
def test_we_write_what_pipers_own_front_end_does(english, voice, example, monkeypatch, accent):
    monkeypatch.setattr(voice.config, "espeak_voice", accent)
    phones = example["phone_set"](voice)
    for word in ["city", "button", "boxes", "about", "bird", "judge", "goose", "popular", "boat"]:
        ours = "".join(english.pronounce(word, phones=phones)[0].phones)
        assert ours == "".join(voice.phonemize(word)[0])


def test_our_phones_and_the_punctuation_reach_the_voice(english, voice, example):
    text = example["with_phonemes"]("A weeknote, then more yomping.", english, "espeak")
    heard = "".join(phone for sentence in voice.phonemize(text) for phone in sentence)
    for word, punctuation in [("weeknote", ", "), ("yomping", ".")]:
        said = "".join(english.pronounce(word, phones="espeak")[0].phones)
        assert f"[[ {said}" in text
        assert f" {said}{punctuation}" in heard


def test_the_example_writes_speech(tmp_path):
    subprocess.run([sys.executable, EXAMPLE, "-o", tmp_path / "speech.wav"], check=True)
    with wave.open(str(tmp_path / "speech.wav")) as sound:
        samples = np.frombuffer(sound.readframes(sound.getnframes()), np.int16)
        assert 3 < len(samples) / sound.getframerate() < 10
    assert samples.std() > 500
