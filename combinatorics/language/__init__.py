"""The language of definitions, sequences and claims: parsed to a tree, never run as code.

Text becomes a tree of `nodes` in `parsing`, which also gives its names their meanings: `functions`,
or other `callables`. `analysis` says what holds of a formula without running it, `evaluation` runs
it, and `series` expands what stands after `[x^n]`. `writing` turns a tree into text again,
and `polynomial_nodes` makes trees of the results of algebra.

Code outside this folder imports from here. Only `series` and `analysis.derived_operations` are
imported by their own names, since they take time to load.

>>> n = Variable("n")
>>> written((n + 1) * parse("2k"))
'(n + 1)*(2*k)'
"""

from combinatorics.language.analysis.domains import (
    MIRRORED,
    OPPOSITE,
    Assumptions,
    NumberSet,
    is_defined,
    is_whole_where_defined,
    negated,
    number_set,
)
from combinatorics.language.analysis.interpreter import FIELD_OPERATIONS, Interpreter, Wanted
from combinatorics.language.analysis.intervals import (
    ANYTHING,
    End,
    Interval,
    Ranges,
    bounds,
    decided,
)
from combinatorics.language.analysis.linear_forms import (
    Term,
    affine,
    collected,
    constant_value,
    linear_combination,
    linear_terms,
)
from combinatorics.language.analysis.polynomials import Monomial, degree, polynomial
from combinatorics.language.analysis.trends import (
    Trend,
    built_in_function,
    covers,
    mentions,
    primitive,
    trend,
)
from combinatorics.language.callables import Function, reached
from combinatorics.language.evaluation.compiling import (
    Code,
    Values,
    compiled,
    formula,
    own_meaning,
    read_number,
)
from combinatorics.language.evaluation.joining_cases import Cases, parameters_of
from combinatorics.language.evaluation.recurrences import Defined
from combinatorics.language.functions import (
    FUNCTIONS,
    MANY,
    BuiltInFunction,
    Monotonicity,
    Primitive,
    SolverFacts,
)
from combinatorics.language.inlining import inlined
from combinatorics.language.nodes import (
    FALSE,
    TRUE,
    Aggregate,
    Arithmetic,
    Boolean,
    Call,
    Coefficient,
    Conditional,
    Connective,
    Constant,
    Indicator,
    Negative,
    Node,
    Not,
    Relation,
    Variable,
    call,
    compared,
    conjuncts,
    joined,
    replaced,
    rewritten,
    shifted,
    substituted,
    unused_name,
)
from combinatorics.language.operators import OPERATORS, RELATIONS, multiply
from combinatorics.language.parsing.clauses import (
    FORMS,
    SERIES_VARIABLES,
    Clause,
    begins_with_a_head,
    clauses_in,
)
from combinatorics.language.parsing.precedence import POWER, congruent
from combinatorics.language.parsing.properties import MEANINGS
from combinatorics.language.parsing.resolving import Names, parsed, resolved
from combinatorics.language.parsing.syntax import Parser, parse, parse_claim
from combinatorics.language.parsing.tokens import KEYWORDS, TwoReadings
from combinatorics.language.polynomial_nodes import (
    ScaledProduct,
    factored_sum,
    in_brackets,
    linear_node,
    polynomial_node,
    product_node,
    raised,
    signed_sum,
    spelled,
    sum_node,
    unspelled,
    without_minus,
)
from combinatorics.language.series_symbols import (
    SERIES_FUNCTIONS,
    ByFormula,
    Series,
    SeriesFunction,
)
from combinatorics.language.writing import written

__all__ = [
    "ANYTHING",
    "FALSE",
    "FIELD_OPERATIONS",
    "FORMS",
    "FUNCTIONS",
    "KEYWORDS",
    "MANY",
    "MEANINGS",
    "MIRRORED",
    "OPERATORS",
    "OPPOSITE",
    "POWER",
    "RELATIONS",
    "SERIES_FUNCTIONS",
    "SERIES_VARIABLES",
    "TRUE",
    "Aggregate",
    "Arithmetic",
    "Assumptions",
    "Boolean",
    "BuiltInFunction",
    "ByFormula",
    "Call",
    "Cases",
    "Clause",
    "Code",
    "Coefficient",
    "Conditional",
    "Connective",
    "Constant",
    "Defined",
    "End",
    "Function",
    "Indicator",
    "Interpreter",
    "Interval",
    "Monomial",
    "Monotonicity",
    "Names",
    "Negative",
    "Node",
    "Not",
    "NumberSet",
    "Parser",
    "Primitive",
    "Ranges",
    "Relation",
    "ScaledProduct",
    "Series",
    "SeriesFunction",
    "SolverFacts",
    "Term",
    "Trend",
    "TwoReadings",
    "Values",
    "Variable",
    "Wanted",
    "affine",
    "begins_with_a_head",
    "bounds",
    "built_in_function",
    "call",
    "clauses_in",
    "collected",
    "compared",
    "compiled",
    "congruent",
    "conjuncts",
    "constant_value",
    "covers",
    "decided",
    "degree",
    "factored_sum",
    "formula",
    "in_brackets",
    "inlined",
    "is_defined",
    "is_whole_where_defined",
    "joined",
    "linear_combination",
    "linear_node",
    "linear_terms",
    "mentions",
    "multiply",
    "negated",
    "number_set",
    "own_meaning",
    "parameters_of",
    "parse",
    "parse_claim",
    "parsed",
    "polynomial",
    "polynomial_node",
    "primitive",
    "product_node",
    "raised",
    "reached",
    "read_number",
    "replaced",
    "resolved",
    "rewritten",
    "shifted",
    "signed_sum",
    "spelled",
    "substituted",
    "sum_node",
    "trend",
    "unspelled",
    "unused_name",
    "without_minus",
    "written",
]
