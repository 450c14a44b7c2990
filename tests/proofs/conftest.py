import pytest

from proofs import verify


@pytest.fixture(scope="session")
def reports():
    return verify("lemma-1", "proposition-10", "proposition-11", "three-minima", max_n=9)
