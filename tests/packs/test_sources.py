"""Each shipped pack is what its sources give."""

import pytest
from support import REPOSITORY

from twolevel.building.pack import build_pack
from twolevel.building.pack_sources import PackSources
from twolevel.errors import InputError
from twolevel.files.modelfile import read_model_file
from twolevel.shipped import find_pack, shipped_packs


@pytest.mark.parametrize("language", shipped_packs())
def test_pack_matches_its_sources(language):
    shipped = read_model_file(find_pack(language))
    stale = f"run: twolevel build {language}"
    assert shipped.json("meta")["sources"] == PackSources.read(language, REPOSITORY).digest(), stale
    rebuilt = build_pack(language, REPOSITORY)
    assert sorted(rebuilt) == sorted(shipped), stale
    assert [name for name in rebuilt if rebuilt[name] != shipped[name]] == [], stale


def test_a_missing_setting_is_named(tmp_path):
    (tmp_path / "rules/xx").mkdir(parents=True)
    (tmp_path / "rules/xx/pack.toml").write_text('lexicons = ["a.lexc"]\n')
    with pytest.raises(InputError, match=r"pack\.toml: the setting 'spelling' is missing"):
        build_pack("xx", tmp_path)
