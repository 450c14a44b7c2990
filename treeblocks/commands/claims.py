"""Commands that judge a user's claim: conjecture and balance."""

from typing import TYPE_CHECKING, Annotated

from combinatorics.errors import InputError
from combinatorics.exact.numbers import brief
from treeblocks.commands.budgets import Effort, Timeout, effort_of, timeout_of
from treeblocks.commands.executors import working
from treeblocks.commands.options import (
    Define,
    Export,
    IndexName,
    Jobs,
    Json,
    ProofFormat,
    Scheduler,
    Start,
    To,
    argument,
    at_most_one,
    finish,
    flag,
    index_named,
    number,
    option,
)
from treeblocks.console import as_json, printable, remark, say, shown

if TYPE_CHECKING:
    import proofs

_PAPERS_LETTERS = {
    "a": "number of Delta_CS minima, count_min_delta_cs(n)",
    "d": "least Delta_CS, min_delta_cs(n)",
}


def _say_counterexample(result: "proofs.Verdict", found: "proofs.Counterexample") -> None:
    place = f"{result.variable} = {brief(found.n)}"
    if found.k is not None and result.variable != "k":
        place += f", k = {brief(found.k)}"
    say(f"refuted at {place}" if found.least else f"refuted at {place}, perhaps not the least")
    say(*(f"  {name} = {shown(tree)}" for name, tree in zip("TU", found.trees, strict=False)))
    say(*(f"  {printable(side)} = {shown(value)}" for side, value in found.values.items()))
    say(f"  confirmed by {found.confirmed_by}")


def _say_verdict(result: "proofs.Verdict") -> None:
    n = result.variable
    span = f"{n} = {brief(result.start)}..{brief(result.checked_to)}"
    if found := result.counterexample:
        _say_counterexample(result, found)
        if not found.least and result.checked_to >= result.start:
            tried = "" if found.k is None or n == "k" else ", of the k that were tried"
            say(f"  no case fails for {span}{tried}")
    elif result.verdict == "proved":
        say(f"proved for all {n} >= {brief(result.start)}, by {result.method}")
        say(f"  rests on: {', '.join(result.rests_on) or 'the definitions alone'}")
    else:
        say(f"holds for {span} ({result.method}); not proved")
        if result.beyond:
            say(f"  it is false beyond that range: it fails at {n} = {brief(result.beyond.n)}")
        if result.timed_out:
            say("  the timeout ended the work")
        if result.crashed:
            say(f"  {result.stopped_at}")
    say(*(f"  assumes: {line.replace('`', '')}" for line in result.assumes))
    if result.trusted:
        say(f"  trusts: {result.trusted}")
    if result.about:
        say(f"  about: {result.about}")


def _remark_on_the_papers_letters(claim: str, define: Define, row: str | None) -> None:
    """An OEIS entry calls its own sequence a, so a pasted claim may not mean the paper's."""
    from proofs.conjectures.claim import Claim
    from sequences.known.vocabulary import Catalogued

    for function in Claim(claim, define or (), row).node.functions():
        if isinstance(function, Catalogued) and function.name in _PAPERS_LETTERS:
            name = function.name
            remark(
                f"note: {name}(n) is the paper's {_PAPERS_LETTERS[name]}. "
                f'For your own, add --define "{name}(n) = ..."'
            )


def conjecture(
    claim: Annotated[str, argument("CLAIM", "A formula in n, k, and trees T and U with n leaves.")],
    to: To = None,
    start: Start = None,
    json: Json = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    define: Define = None,
    explain: Annotated[bool, flag("--explain", "Print the proof.")] = False,
    form: ProofFormat = None,
    folder: Export = None,
    row: Annotated[str | None, option("--row", "LO..HI", "The range of k, as in 0..n.")] = None,
    timeout: Timeout = None,
    effort: Effort = None,
) -> None:
    """Prove a claim, refute it, or say how far it holds.

    \b
    Examples:
      treeblocks conjecture "max_nb(n) == A000788(n-1)"
      treeblocks conjecture "count_min_colless(n) <= shapes(n)" --to 5000
      treeblocks conjecture "height(T) + cherries(T) <= n" --explain --format latex
    """
    import proofs
    from proofs.render import documents
    from proofs.smt import export

    def show(verdict: proofs.Verdict) -> None:
        if explain:
            say(documents.document([verdict.explain(style)], style))
        elif json:
            say(as_json({key: value for key, value in vars(verdict).items() if key != "proof"}))
        else:
            _say_verdict(verdict)

    at_most_one(json=json, explain=explain)
    if form is not None and not explain:
        raise InputError("--format goes with --explain; for JSON use --json")
    style = documents.format_named("text" if form is None else form)
    if folder is not None:
        export.make_folder(folder)
    bounds = number(to, "--to"), number(start, "--from")
    with working(jobs, scheduler) as executor:
        try:
            result = proofs.conjecture(
                claim.strip(),
                *bounds,
                define or (),
                executor,
                row=row,
                timeout=timeout_of(timeout),
                effort=effort_of(effort),
            )
        except proofs.Interrupted as interrupted:
            remark(f"interrupted: {interrupted}")
            if interrupted.result:
                show(interrupted.result)
            raise SystemExit(130) from None
    if folder is not None:
        count = len(export.export(result.proof.queries if result.proof else (), folder))
        why = "" if count else " (the proof needs none)" if result.proof else " (it is not proved)"
        remark(f"queries written to {folder}: {count}{why}")
    show(result)
    _remark_on_the_papers_letters(claim.strip(), define, row)
    finish(result.verdict)


def balance(
    index: IndexName,
    to: Annotated[str, option("--to", "N", "The last n; 1024 by default.")] = "1024",
    json: Json = False,
    define: Define = None,
) -> None:
    """Test whether an index is a balance or an imbalance index.

    By the paper's definition, the caterpillar alone must be at one extreme, and for n = 2^k the
    fully balanced tree alone at the other.

    \b
    Example:
      treeblocks balance sq --define "sq=(a-b)^2"
    """
    import proofs

    result = proofs.balance(index_named(index, define), number(to, "--to"))
    if json:
        say(as_json(result))
    elif rival := result.counterexample:
        special = rival.special.replace("fully_balanced", "fully balanced tree")
        say(f"refuted at n = {rival.n}: {result.index} is neither a balance nor an imbalance index")
        say(f"  the {special} has {shown(rival.special_value)} and should be alone at its extreme,")
        say(f"  but {shown(rival.tree)} has {shown(rival.value)}")
    else:
        article = "an" if result.kind == "imbalance" else "a"
        if result.verdict == "proved":
            say(f"proved for all n: {result.index} is {article} {result.kind} index")
        else:
            what = f"{result.index} acts as {article} {result.kind} index"
            say(f"holds for n = 1..{result.checked_to}: {what}")
    if not json:
        say(f"  about: {result.about}")
    finish(result.verdict)
