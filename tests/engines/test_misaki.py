"""The real misaki.en.G2P. Without spaCy's English model, it runs with a tokeniser and no tagger."""

import pytest
import spacy
from engine_phones import all_phones
from misaki import en

from twolevel.misaki import Fallback


def untagged_pipeline(*_, **__):
    pipeline = spacy.blank("en")
    tags = pipeline.add_pipe("attribute_ruler")
    tags.add([[{}]], {"TAG": "NN"})
    tags.add([[{"IS_PUNCT": True}]], {"TAG": "."})
    tags.add([[{"ORTH": "-"}]], {"TAG": "HYPH"})
    return pipeline


@pytest.fixture(scope="module")
def g2p():
    with pytest.MonkeyPatch.context() as patch:
        if not spacy.util.is_package("en_core_web_sm"):
            patch.setattr(spacy.util, "is_package", lambda name: True)
            patch.setattr(spacy, "load", untagged_pipeline)
        return en.G2P(version="2.0", fallback=Fallback())


def ours(english, word):
    return "".join(english.pronounce(word, phones="misaki")[0].phones)


def test_each_phone_is_in_misakis_vocabulary():
    assert set("".join(all_phones("misaki"))) <= en.US_VOCAB


@pytest.mark.parametrize("word", ["weeknote", "hamperance", "Thatcherisation", "weeknote-like"])
def test_a_new_word_is_ours(english, g2p, monkeypatch, word):
    phonemes, _ = g2p(f"They like {word}, mostly.")
    assert f" {ours(english, word)}, " in phonemes
    monkeypatch.setattr(g2p, "fallback", None)
    assert g2p.unk in g2p(f"They like {word}, mostly.")[0]


def test_words_with_no_blank_between_are_all_said(english, g2p):
    phonemes, _ = g2p("weeknote/hamperance")
    assert ours(english, "weeknote") in phonemes
    assert ours(english, "hamperance") in phonemes


def test_what_cannot_be_said_stays_unknown(g2p):
    assert g2p.unk in g2p("They like 寿司 here.")[0]


@pytest.mark.parametrize("word", ["city", "button", "apple", "judge", "church", "bird", "house"])
def test_we_write_what_misakis_lexicon_does(english, g2p, word):
    assert ours(english, word) == g2p(word)[0]
