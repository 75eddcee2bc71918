"""Speak a text through Piper, with twolevel saying the words that no dictionary has.

pip install '.[piper]'
python examples/speak_with_piper.py "Her weeknote was pure hamperance." -o speech.wav
"""

import argparse
import re
import sys
import wave
from pathlib import Path

from huggingface_hub import hf_hub_download
from piper import PiperVoice

import twolevel

VOICE = "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"
SENTENCE = "After yomping to the penthouse, she wrote a weeknote about Thatcherisation."
WORD = re.compile(r"\b([^\W\d_]+(?:['’][^\W\d_]+)*)\b([.,;:!?]?)")


def download_voice() -> str:
    hf_hub_download("rhasspy/piper-voices", f"{VOICE}.json")
    return hf_hub_download("rhasspy/piper-voices", VOICE)


def phone_set(voice: PiperVoice) -> str:
    """A voice knows the phones of the eSpeak NG accent it was trained on, whatever its own is."""
    return "espeak" if voice.config.espeak_voice.lower() == "en-us" else "espeak-en"


def with_phonemes(text: str, model: twolevel.Model, phones: str) -> str:
    """Put each new word as [[ phonemes ]]. Piper keeps the others, which it reads in context."""

    def marked(match: re.Match[str]) -> str:
        word, punctuation = match.groups()
        results = model.pronounce(word, phones=phones)
        if not results or results[0].source == "lexicon":
            return match[0]
        # Piper would lose punctuation that follows a block, and with it the pause.
        return f"[[ {''.join(results[0].phones)}{punctuation} ]]"

    return WORD.sub(marked, text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("text", nargs="?", default=SENTENCE)
    parser.add_argument(
        "-o", "--output", type=Path, default="speech.wav", help="default: %(default)s"
    )
    parser.add_argument("--voice", help="an English voice's .onnx file; default: download one")
    arguments = parser.parse_args()

    try:
        voice = PiperVoice.load(arguments.voice or download_voice())
        text = with_phonemes(arguments.text, twolevel.load("en"), phone_set(voice))
        print(text)
        sentences = list(voice.synthesize(text))
        if not sentences:
            sys.exit("error: the text has nothing to say")
        with arguments.output.open("wb") as file, wave.open(file, "wb") as sound:
            sound.setnchannels(sentences[0].sample_channels)
            sound.setsampwidth(sentences[0].sample_width)
            sound.setframerate(sentences[0].sample_rate)
            sound.writeframes(b"".join(sentence.audio_int16_bytes for sentence in sentences))
    except OSError as error:
        sys.exit(f"error: {error}")
    print(f"Wrote {arguments.output}")


if __name__ == "__main__":
    main()
