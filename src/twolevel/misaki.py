"""A fallback for misaki, the front end of the Kokoro speech engine. It does not import misaki."""

from typing import Protocol

from twolevel.errors import ModelError
from twolevel.model import Model, load
from twolevel.running_text import split_words

__all__ = ["Fallback"]

_PHONE_SET = "misaki"
# misaki rates its own two lexicons 4 and 3, and eSpeak NG's guesses 2.
_LISTED_RATING = 3
_GUESS_RATING = 2


class _Token(Protocol):
    @property
    def text(self) -> str: ...


class Fallback:
    """Says the words that misaki's lexicon lacks: `misaki.en.G2P(fallback=Fallback())`.

    `model` is the English pack unless another is given.
    """

    def __init__(self, model: Model | None = None) -> None:
        self._model = load("en") if model is None else model
        if _PHONE_SET not in self._model.phone_sets:
            raise ModelError(f"this model has no phone set {_PHONE_SET!r}")

    def __call__(self, token: _Token) -> tuple[str, int] | tuple[None, None]:
        """The phonemes and their rating, or two Nones for a token that cannot be said."""
        # A token is all that stands between two blanks, so it may be several words: this/that.
        for words in ([token.text], split_words(token.text)):
            results = [self._model.pronounce(word, phones=_PHONE_SET) for word in words]
            if results and all(results):
                listed = all(said[0].source == "lexicon" for said in results)
                phonemes = " ".join("".join(said[0].phones) for said in results)
                return phonemes, _LISTED_RATING if listed else _GUESS_RATING
        return None, None
