"""The library's forms against the sequences. `test_paper` tries each of its facts."""

from itertools import product

from combinatorics import InputError
from combinatorics.trees.special import SPLITS
from proofs.library.regular_forms import RegularForms
from sequences import sequence
from tests.support import TOLLS


def test_each_regular_form_is_the_sequence_of_that_name():
    built = 0
    for index, kind in product(TOLLS.values(), ("min", "max", *SPLITS)):
        try:
            regular = RegularForms().of(index, kind)
        except (TypeError, InputError):
            continue
        built += 1
        assert list(map(regular, range(1, 70))) == list(
            sequence(f"{kind}_{index.name}").terms(to=69)
        )
    assert built == 6 * 6 + 5 * 2
