import pytest

import twolevel


def pytest_collection_modifyitems(items):
    # Building the packs takes longest. Left until last, it would keep the other cores idle.
    items.sort(key=lambda item: item.path.parent.name != "packs")


@pytest.fixture(scope="session")
def english():
    return twolevel.load("en")
