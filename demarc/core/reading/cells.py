"""Cells as people write them. Each reader raises ValueError with a message for that person."""

import re
from collections.abc import Callable, Iterable
from datetime import date, datetime
from decimal import Decimal

from demarc.core import words
from demarc.core.money import MOST_DOLLARS, to_cents
from demarc.core.reading.tables import heading_key

# Slashes and dashes are read month first, as in the United States; dots, day first.
DAY_FORMATS = (
    *("%Y-%m-%d", "%m/%d/%y", "%m/%d/%Y", "%Y/%m/%d", "%m-%d-%Y", "%d.%m.%Y", "%Y.%m.%d", "%Y%m%d"),
    *("%d-%b-%y", "%d-%b-%Y", "%d %b %Y", "%d %B %Y", "%b %d, %Y", "%B %d, %Y", "%b %d %Y"),
)
TIME_FORMATS = ("%H:%M:%S", "%H:%M", "%I:%M:%S %p", "%I:%M %p")
DAY_FIRST = re.compile(r"(1[3-9]|[23]\d)[/-]\d\d?[/-]\d{2,4}\b")


def _parsed(text: str, formats: Iterable[str], what: str) -> datetime:
    text = " ".join(text.split())
    for form in formats:
        try:
            found = datetime.strptime(text, form)  # noqa: DTZ007
        except ValueError:
            continue
        if 1984 <= found.year <= 2099:
            return found
    if DAY_FIRST.match(text):
        raise ValueError("has the day before the month; write dates as 2026-03-25 or 03/25/2026")
    raise ValueError(f"is not {what}")


def day(text: str) -> date:
    text = re.sub(r"[ T](0?0:00(:00(\.0+)?)?Z?|12:00(:00)? AM)$", "", text)
    return _parsed(text, DAY_FORMATS, "a date such as 2026-03-25").date()


def moment(text: str) -> datetime:
    """A day and time; local unless it carries an offset."""
    try:
        if ":" in text and 1984 <= (found := datetime.fromisoformat(text)).year <= 2099:
            return found
    except ValueError:
        pass
    formats = (f"{d} {t}" for d in DAY_FORMATS for t in TIME_FORMATS)
    return _parsed(text, formats, "a day and time such as 2026-03-25 14:30")


def number(text: str) -> Decimal:
    """Reads $1,234.50, (12.00), 12.00- and 1.234,50."""
    body = re.sub(r"[\s$'’]|USD", "", text).replace("−", "-")
    sign = re.fullmatch(r"\((.*)\)|-(.*)|(.*)-|\+?(.*)", body)
    negative, body = (sign.lastindex != 4, sign[sign.lastindex or 0]) if sign else (False, "")
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", body):
        body = body.replace(",", "")
    elif re.fullmatch(r"(\d+|\d{1,3}(\.\d{3})+),\d+", body):
        body = body.replace(".", "").replace(",", ".")
    if not re.fullmatch(r"[0-9]+\.?[0-9]{0,12}|\.[0-9]{1,12}", body):
        raise ValueError(
            "is not a number of US dollars" if re.search("[€£¥]", text) else "is not a number"
        )
    if Decimal(body) > MOST_DOLLARS:
        raise ValueError(f"is over the limit of {MOST_DOLLARS:,}")
    return -Decimal(body) if negative else Decimal(body)


def price(text: str) -> Decimal:
    if (found := number(text)) < 0:
        raise ValueError("cannot be negative")
    return found


def percent(text: str) -> Decimal:
    return price(text.removesuffix("%"))


def cents(text: str) -> int:
    if (amount := number(text)) * 100 % 1:
        raise ValueError("is not a whole number of cents")
    return to_cents(amount)


def whole(least: int, most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        found = number(text.removesuffix("%"))
        if found % 1 or not least <= found <= most:
            raise ValueError(f"should be a whole number from {least} to {most:,}")
        return int(found)

    return read


def yes_no(text: str) -> bool:
    answers = dict.fromkeys(("yes", "y", "true", "1", "x"), True)
    answers |= dict.fromkeys(("no", "n", "false", "0"), False)
    if text.lower() not in answers:
        raise ValueError("should be yes or no")
    return answers[text.lower()]


def one_of(choices: Iterable[tuple[str, object]]) -> Callable[[str], str]:
    """A choice, by its value or its label."""
    values = dict(choices)
    keys = {heading_key(str(name)): value for value in values for name in (values[value], value)}

    def read(text: str) -> str:
        if heading_key(text) not in keys:
            raise ValueError(f"should be {words.listed(values, 'or')}")
        return keys[heading_key(text)]

    return read


def text_up_to(most: int) -> Callable[[str], str]:
    def read(text: str) -> str:
        if len(text) > most:
            raise ValueError(f"is over {most:,} characters")
        return text

    return read


def code(text: str) -> str:
    if re.fullmatch(r"\d(\.\d+)?E\+\d+", text.upper()):
        raise ValueError("was turned into a number by a spreadsheet; format the column as text")
    return text_up_to(60)(text).upper()
