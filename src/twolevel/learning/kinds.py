"""Tells affixes from roots by where they stand, since a word list does not say."""

from collections import Counter
from collections.abc import Iterable, Sequence

from twolevel.learned.kinds import FREE, LINKER, PREFIX, SUFFIX

_LEAST_USES = 3
_LONGEST_LINKER = 2
# A short morpheme needs less evidence of being bound than a long one does.
_BASE_SHARE_BY_LENGTH = 0.25
_SIDE_SHARE = 0.15


def learn_roles(words: Sequence[Sequence[str]]) -> dict[str, int]:
    """The roles of the morphemes that are not only roots. A word's rarest one is its base."""
    uses = Counter(form for forms in words for form in forms)
    base, before, after, inside, alone = (Counter[str]() for _ in range(5))
    for forms in words:
        place = min(range(len(forms)), key=lambda at: (uses[forms[at]], -len(forms[at])))
        base[forms[place]] += 1
        before.update(forms[:place])
        after.update(forms[place + 1 :])
        alone.update(forms if len(forms) == 1 else ())
        inside.update(form for form in _between_longer_ones(forms))
    roles = {}
    for form, count in uses.items():
        evidence = base[form] + len(form) * alone[form] + max(0, len(form) - 4) ** 2 / 4
        if count < _LEAST_USES or evidence > _BASE_SHARE_BY_LENGTH * count / len(form):
            continue
        role = PREFIX * (before[form] >= _SIDE_SHARE * count)
        role |= SUFFIX * (after[form] >= _SIDE_SHARE * count)
        role |= LINKER * (len(form) <= _LONGEST_LINKER and inside[form] >= _SIDE_SHARE * count)
        if role != FREE:
            roles[form] = role
    return roles


def _between_longer_ones(forms: Sequence[str]) -> Iterable[str]:
    for left, form, right in zip(forms, forms[1:], forms[2:], strict=False):
        if min(len(left), len(right)) > len(form):
            yield form
