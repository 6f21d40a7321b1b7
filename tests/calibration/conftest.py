import pytest

from hump.model import example_hump
from tests.reference.logs import generated_rows


@pytest.fixture(scope="session")
def calm_rows():
    """400 cuts on the reference hump. Tests must not change them."""
    return list(generated_rows(example_hump(), 400, seed=3))
