import pytest

import twolevel


@pytest.fixture(scope="session")
def english():
    return twolevel.load("en")
