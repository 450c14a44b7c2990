"""Commands that judge a user's claim: conjecture and balance."""

from typing import TYPE_CHECKING, Annotated, Any

from combinatorics.exact.numbers import brief
from treeblocks.commands.executors import working
from treeblocks.commands.options import (
    Define,
    IndexName,
    Jobs,
    Json,
    Scheduler,
    Start,
    To,
    argument,
    finish,
    index_named,
    number,
    option,
)
from treeblocks.console import as_json, printable, remark, say, shown

if TYPE_CHECKING:
    import proofs


def _keys(result: "proofs.Verdict") -> dict[str, object]:
    return {key: value for key, value in vars(result).items() if key != "proof"}


def _say_verdict(result: "proofs.Verdict") -> None:
    if found := result.counterexample:
        say(f"refuted at n = {brief(found.n)}")
        say(*(f"  {name} = {shown(tree)}" for name, tree in zip("TU", found.trees, strict=False)))
        say(*(f"  {printable(side)} = {shown(value)}" for side, value in found.values.items()))
        say(f"  confirmed by {found.confirmed_by}")
    elif result.verdict == "proved":
        say(f"proved for all n >= {brief(result.start)}, by {result.method}")
        say(f"  rests on: {', '.join(result.rests_on) or 'the definitions alone'}")
    else:
        span = f"{brief(result.start)}..{brief(result.checked_to)}"
        say(f"holds for n = {span} ({result.method}); not proved")


def conjecture(
    claim: Annotated[str, argument("CLAIM", "A formula in n and the trees T and U with n leaves.")],
    to: To = None,
    start: Start = None,
    json: Json = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    define: Define = None,
) -> None:
    """Prove a claim, refute it, or say how far it holds.

    \b
    Examples:
      treeblocks conjecture "max_nb(n) == A000788(n-1)"
      treeblocks conjecture "count_min_colless(n) <= a(n)" --to 5000
    """
    import proofs

    bounds = number(to, "--to"), number(start, "--from")
    show: Any = (lambda verdict: say(as_json(_keys(verdict)))) if json else _say_verdict
    with working(jobs, scheduler) as executor:
        try:
            result = proofs.conjecture(claim.strip(), *bounds, define or (), executor)
        except proofs.Interrupted as interrupted:
            remark(f"interrupted: {interrupted}")
            if interrupted.result:
                show(interrupted.result)
            raise SystemExit(130) from None
    show(result)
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
        what = f"{result.index} acts as {article} {result.kind} index"
        say(f"holds for n = 1..{result.checked_to}: {what}")
    finish(result.verdict)
