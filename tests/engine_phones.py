"""All that the English pack can write in a phone set, read from the pack's own tables."""

from twolevel.engine import Engine
from twolevel.shipped import find_pack


def all_phones(phone_set):
    speech = Engine.read(find_pack("en")).sections.under("speech")
    plain = speech.json("language")["phone_sets"][phone_set]
    from_rules = speech.json("phones/habits").get(phone_set, [])
    phones = {name for names in [*plain, *from_rules] for name in names}
    assert len(phones) >= 24 + 15 * 3
    return phones
