"""What is known of one statement, once it has been compared with the terms."""

from dataclasses import dataclass

from proofs.audit.audited_entry import AuditedEntry
from proofs.audit.findings import Finding
from proofs.audit.judging.comparing import Point
from proofs.audit.judging.readings import Reading
from proofs.audit.reading.entry_statements import EntryStatement


@dataclass(frozen=True)
class Judgement:
    """A finding with what later stages need.

    If the statement holds, `reading` is the one that does, in text that has no second reading, and
    `start` and `stop` have the least and the greatest value of each variable. It `is_closed` if it
    needs no other entry's terms. A refuted one `is_nearly_right` if it fails in at most one case of
    ten.

    The listed terms do not rule out the `open_readings` either: the rivals of one that holds, or
    the readings of a statement that lies beyond them. An `objection` is a reason, other than words
    that were not understood, why the statement may not give all terms.
    """

    statement: EntryStatement
    finding: Finding
    reading: Reading | None = None
    start: Point | None = None
    stop: Point | None = None
    is_closed: bool = False
    is_nearly_right: bool = False
    open_readings: tuple[Reading, ...] = ()
    objection: str | None = None

    @property
    def doubt(self) -> str | None:
        return self.statement.doubt or self.objection


def finding_on(
    statement: EntryStatement, subject: AuditedEntry, verdict: str, reason: str
) -> Finding:
    label, line, text = subject.record.label, statement.line, statement.text
    return Finding(label, line, text, verdict, reason, statement.is_conjecture)


def skipped(statement: EntryStatement, subject: AuditedEntry, reason: str) -> Judgement:
    return Judgement(statement, finding_on(statement, subject, "skipped", reason))
