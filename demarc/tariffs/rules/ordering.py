"""What may be done to an order, and by when."""

from demarc.tariffs.rules.base import Days, Percent, Rule, Strict, Value


class Intake(Rule):
    business_days: Days


class Certification(Rule):
    interstate_over_percent: Percent


class DateChange(Rule):
    most_days: Days
    expedite_charge: Value


class Cancellation(Rule):
    percent: Value
    writing_within_days: Days


class Within(Rule):
    days: Days


class InsideMove(Rule):
    installation_percent: Percent


class Ordering(Strict):
    intake: Intake | None = None
    certification: Certification | None = None
    piu: Rule | None = None
    ordering_charge: Rule | None = None
    date_change: DateChange | None = None
    design_change: Rule | None = None
    quantity: Rule | None = None
    cancellation: Cancellation | None = None
    not_ready: Within | None = None
    quotation: Within | None = None
    inside_move: InsideMove | None = None
    restoration: Within | None = None
    transfer: Within | None = None
    # Business days from an order to its earliest standard date, by product or product tag.
    intervals: dict[str, Days] = {}
