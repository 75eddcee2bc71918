"""Which morphemes of a word are its roots, given what each is known to be."""

from collections.abc import Mapping, Sequence

# The bits of a morpheme's role. They are saved in model files.
FREE, PREFIX, SUFFIX, LINKER = 0, 1, 2, 4


def kinds_of(forms: Sequence[str], roles: Mapping[str, int]) -> list[str]:
    """A prefix lies before a root, a suffix after one, and a linker between two."""
    if len(forms) == 1:
        return ["root"]
    bits = [roles.get(form, FREE) for form in forms]
    roots = [index for index, role in enumerate(bits) if role == FREE]
    if not roots:
        roots = [max(range(len(forms)), key=lambda index: len(forms[index]))]
    kinds = []
    for index, role in enumerate(bits):
        follows, precedes = index > roots[0], index < roots[-1]
        if role == FREE or index == roots[0]:
            kinds.append("root")
        elif role & LINKER and follows and index + 1 in roots:
            kinds.append("linker")
        elif role & SUFFIX and follows and kinds[-1] != "prefix":
            kinds.append("suffix")
        else:
            kinds.append("prefix" if role & PREFIX and precedes else "root")
    return kinds
