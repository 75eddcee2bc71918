"""Trains the network of speech/tagger.py. This is the only module that needs PyTorch."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from twolevel.errors import MissingDependencyError, TwolevelError
from twolevel.files.sections import Block, json_block
from twolevel.progress import Progress, no_progress
from twolevel.training.alignment import Chunk

try:
    import torch
except ImportError as error:
    raise MissingDependencyError("training a tagger needs PyTorch: pip install torch") from error

_EMBEDDING = 48
_BATCH_WORDS = 256
_DROPOUT = 0.1
_LEARNING_RATE = 8e-3
_WEIGHT_DECAY = 0.05
_WARM_UP = 0.02
# A label with a smaller share of the letters is mostly a misaligned abbreviation.
_RAREST_LABEL = 1e-5
_IGNORED = -100

Tagged = tuple[bytes, list[bytes]]


def train_tagger(
    aligned: Sequence[Sequence[Chunk]],
    symbols: Sequence[str],
    *,
    epochs: int,
    width: int = 80,
    layers: int = 2,
    bfloat16: bool = False,
    progress: Progress = no_progress,
) -> dict[str, Block]:
    """A tagger's sections. `symbols` names the bytes of the chunks."""
    if not aligned:
        raise TwolevelError("a tagger needs a pronouncing dictionary to learn from")
    words = [_tagged(chunks) for chunks in aligned]
    letters = sorted({letter for spelling, _ in words for letter in spelling})
    counts = Counter(label for _, tags in words for label in tags)
    least = _RAREST_LABEL * counts.total()
    labels = sorted(label for label, count in counts.items() if count >= least)
    with torch.random.fork_rng():
        torch.manual_seed(0)
        network = _Network(len(letters), len(labels), width, layers)
        _fit(network, _by_length(words, letters, labels), epochs, bfloat16, progress)
    names = {
        "letters": [symbols[letter] for letter in letters],
        "labels": [[symbols[sound] for sound in label] for label in labels],
    }
    return {"network": json_block({**names, "width": width, "layers": layers}), **network.blocks()}


def _tagged(chunks: Sequence[Chunk]) -> Tagged:
    """The first letter of a chunk carries its sounds, and the second is silent."""
    tags = [tag for letters, sounds in chunks for tag in (sounds, b"")[: len(letters)]]
    return b"".join(letters for letters, _ in chunks), tags


def _by_length(words: list[Tagged], letters: list[int], labels: list[bytes]) -> list[Any]:
    """For each length of word, a tensor of (letter or label, place, word)."""
    inputs = {letter: number for number, letter in enumerate(letters)}
    outputs = {label: number for number, label in enumerate(labels)}
    groups = defaultdict(list)
    for spelling, tags in words:
        groups[len(spelling)].append(
            ([inputs[letter] for letter in spelling], [outputs.get(tag, _IGNORED) for tag in tags])
        )
    return [torch.tensor(groups[length]).permute(1, 2, 0) for length in sorted(groups)]


class _Network(torch.nn.Module):  # type: ignore[misc]
    def __init__(self, letters: int, labels: int, width: int, layers: int) -> None:
        super().__init__()
        self.embedding = torch.nn.Embedding(letters, _EMBEDDING)
        self.layers = torch.nn.ModuleList(
            torch.nn.LSTM(2 * width if depth else _EMBEDDING, width, bidirectional=True)
            for depth in range(layers)
        )
        self.output = torch.nn.Linear(2 * width, labels)

    def forward(self, letters: Any) -> Any:
        values = self.embedding(letters)
        for layer in self.layers:
            values = layer(values)[0]
            # Several times faster on a CPU than torch's own dropout.
            values = values * ((torch.rand(values.shape) >= _DROPOUT) / (1 - _DROPOUT))
        return self.output(values)

    def blocks(self) -> dict[str, Block]:
        tensors = {
            "embedding": self.embedding.weight,
            "output": torch.vstack([self.output.weight.T, self.output.bias]),
        }
        for depth, layer in enumerate(self.layers):
            directions = [
                torch.vstack([inputs.T, state.T, bias + other_bias])
                for inputs, state, bias, other_bias in layer.all_weights
            ]
            tensors[f"layer{depth}"] = torch.stack(directions)
        return {name: each.detach().numpy().astype(np.float16) for name, each in tensors.items()}


def _batches(groups: list[Any], generator: random.Random) -> Iterator[Any]:
    batches = []
    for group in groups:
        size = group.shape[2]
        batches += group[:, :, torch.randperm(size)].tensor_split(-(-size // _BATCH_WORDS), dim=2)
    generator.shuffle(batches)
    yield from batches


def _fit(
    network: _Network, groups: list[Any], epochs: int, bfloat16: bool, progress: Progress
) -> None:
    matrices = [each for each in network.layers.parameters() if each.ndim == 2]
    others = [each for each in network.parameters() if all(each is not one for one in matrices)]
    optimisers = [
        torch.optim.Muon(matrices, weight_decay=_WEIGHT_DECAY, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=_WEIGHT_DECAY, fused=True),
    ]
    steps = epochs * sum(-(-group.shape[2] // _BATCH_WORDS) for group in groups)
    generator = random.Random(0)
    step = 0
    for epoch in range(epochs):
        progress("Training the tagger", epoch, epochs)
        for letters, labels in _batches(groups, generator):
            with torch.autocast("cpu", torch.bfloat16, enabled=bfloat16):
                scores = network(letters)
            loss = torch.nn.functional.cross_entropy(
                scores.float().flatten(0, 1), labels.flatten(), reduction="sum"
            )
            (loss / _BATCH_WORDS).backward()
            torch.nn.utils.clip_grad_norm_(network.parameters(), 2.0)
            rate = _LEARNING_RATE * min((step + 1) / (_WARM_UP * steps), 1 - step / steps)
            step += 1
            for optimiser in optimisers:
                optimiser.param_groups[0]["lr"] = rate
                optimiser.step()
                optimiser.zero_grad()
