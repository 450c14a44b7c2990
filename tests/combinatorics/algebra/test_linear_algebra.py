"""The laws of linear dependence, on small matrices in which it is common."""

from flint import fmpq_mat, nmod_mat
from hypothesis import given
from hypothesis import strategies as st

from combinatorics.algebra.linear_algebra import coordinates, echelon, pivots, relations

ENTRIES = st.integers(-2, 2)
VECTORS = st.integers(1, 4).flatmap(
    lambda n: st.lists(st.lists(ENTRIES, min_size=n, max_size=n), min_size=1, max_size=5)
)


def rank(vectors):
    return fmpq_mat(vectors).rank()


def combined(factors, vectors):
    return [sum(c * vectors[j][i] for j, c in factors.items()) for i in range(len(vectors[0]))]


@given(VECTORS)
def test_the_pivots_are_where_the_rank_grows(columns):
    grows = [j for j in range(len(columns)) if rank(columns[: j + 1]) > rank(columns[:j])]
    assert pivots(fmpq_mat(columns).transpose()) == grows
    assert pivots(nmod_mat(columns, 2**61 - 1).transpose()) == grows
    assert [j for j, factors in enumerate(relations(columns)) if j in factors] == grows


@given(VECTORS)
def test_a_relation_gives_its_column_from_earlier_pivots(columns):
    found = relations(columns)
    for j, factors in enumerate(found):
        assert combined(factors, columns) == columns[j]
        assert all(c and i <= j and found[i] == {i: 1} for i, c in factors.items())


@given(VECTORS)
def test_the_echelon_form_depends_on_the_span_alone(rows):
    basis = echelon(rows)
    assert len(basis) == rank(rows)
    assert basis == echelon(rows[::-1]) == echelon([*basis.values()])
    for row in rows:
        assert [sum(row[j] * x[i] for j, x in basis.items()) for i in range(len(row))] == row


@given(VECTORS)
def test_coordinates_are_found_exactly_if_they_are_unique(vectors):
    *basis, vector = vectors
    found = coordinates(vector, basis)
    assert (found is not None) == (rank(basis) == len(basis) == rank(vectors))
    if found is not None:
        assert combined(dict(enumerate(found)), vectors) == vector
