from pathlib import Path

import pytest


@pytest.fixture
def tie_bar():
    return str(Path(__file__).with_name("tie-bar.yaml"))
