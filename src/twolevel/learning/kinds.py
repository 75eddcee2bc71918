"""Tells affixes from roots by where they stand, since a word list does not say."""

from collections import Counter
from collections.abc import Sequence

from twolevel.learned.kinds import FREE, LINKER, PREFIX, SUFFIX

_LEAST_USES = 3
_LONGEST_LINKER = 2
# A short morpheme needs less evidence of being bound than a long one does.
_USUAL_AFFIX, _USES_FOR_A_LETTER = 4, 8
_ROOT_SHARE = 0.45
_SIDE_SHARE = 0.15
_INSIDE_SHARE = 0.7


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
        inside.update(form for form in forms[1:-1] if len(form) <= _LONGEST_LINKER)
    roles = {}
    for form, count in uses.items():
        as_root = base[form] + len(form) * alone[form]
        if len(form) > _LONGEST_LINKER:
            as_root += len(form) * min(before[form], after[form]) // 2
        needed = _LEAST_USES + _USES_FOR_A_LETTER * max(0, len(form) - _USUAL_AFFIX)
        if count < needed or as_root * len(form) > _ROOT_SHARE * count:
            continue
        role = PREFIX * (before[form] >= _SIDE_SHARE * count)
        role |= SUFFIX * (after[form] >= _SIDE_SHARE * count)
        role |= LINKER * (inside[form] >= _INSIDE_SHARE * count)
        if role != FREE:
            roles[form] = role
    return roles
