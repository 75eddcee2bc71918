"""Numbers written out as words."""

import re

from twolevel.speech.conventions import Conventions

# Longer numbers are codes, and are read digit by digit.
_MAX_DIGITS = 15


def number_in_words(number: int, language: str, kind: str = "cardinal") -> str:
    """Empty if num2words cannot write it."""
    from num2words import num2words

    try:
        return str(num2words(number, lang=language, to=kind)).replace(",", "").lower()
    except (NotImplementedError, OverflowError, TypeError):
        return ""


class Numbers:
    def __init__(self, conventions: Conventions) -> None:
        self._conventions = conventions
        group, point = map(re.escape, (conventions.group_mark, conventions.decimal_mark))
        whole = rf"[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+(?![0-9])|[0-9]+"
        self.pattern = rf"(?:{whole})(?:{point}[0-9]+)*|(?<![\w{point}]){point}[0-9]+"

    def plain(self, number: str) -> list[str]:
        """The ways to say a match of `pattern`, the usual one first."""
        conventions = self._conventions
        whole, *fractions = number.split(conventions.decimal_mark)
        if len(fractions) > 1:  # A version, or an address.
            said = [self._whole(part) for part in (whole, *fractions)]
        else:
            said = [self._whole(whole), *map(self._digits, fractions)]
        ways = [f" {conventions.point} ".join(said).strip()]
        if len(number) == 4 and number.isdigit() and int(number) in conventions.years:
            ways.insert(0, self._words(int(number), "year"))
        is_sayable = conventions.number_language and (conventions.point or not fractions)
        return [way for way in dict.fromkeys(ways) if way] if is_sayable else []

    def ordinal(self, number: str) -> list[str]:
        digits = number.replace(self._conventions.group_mark, "")
        if not digits.isdigit() or len(digits) > _MAX_DIGITS:
            return []
        return [said] if (said := self._words(int(digits), "ordinal")) else []

    def amount(self, number: str, unit: str) -> list[str]:
        conventions = self._conventions
        whole, _, fraction = number.partition(conventions.decimal_mark)
        if unit not in conventions.hundredths or len(fraction) != 2:
            return self._counted(number, conventions.units[unit])
        small = fraction.lstrip("0")
        has_whole = whole.strip("0") or not small
        said = self._counted(whole or "0", conventions.units[unit]) if has_whole else []
        said += self._counted(small, conventions.hundredths[unit]) if small else []
        return [" ".join(said)] if said else []

    def _counted(self, number: str, names: tuple[str, str]) -> list[str]:
        if number == "1" and (one := self._conventions.one_before_unit):
            return [f"{one} {names[0]}"]
        return [f"{way} {names[number != '1']}" for way in self.plain(number)[-1:]]

    def _whole(self, number: str) -> str:
        digits = number.replace(self._conventions.group_mark, "")
        if not digits or digits.startswith("0") or len(digits) > _MAX_DIGITS:
            return self._digits(digits)
        return self._words(int(digits)) or self._digits(digits)

    def _digits(self, digits: str) -> str:
        return " ".join(self._words(int(digit)) for digit in digits)

    def _words(self, number: int, kind: str = "cardinal") -> str:
        language = self._conventions.number_language
        return number_in_words(number, language, kind) if language else ""
