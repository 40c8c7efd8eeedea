"""Form fields for the things that people type most."""

from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.http import HttpRequest

from demarc.core import clock
from demarc.core.errors import Refusal
from demarc.core.money import MOST_DOLLARS, plain, to_cents
from demarc.core.reading import cells

EARLIEST_DAY = date(1984, 1, 1)
LATEST_DAY = date(2099, 12, 31)


class PriceField(forms.DecimalField):
    """Dollars, typed with or without the sign and the commas."""

    def __init__(self, **options: Any) -> None:
        options.setdefault("min_value", Decimal(0))
        options.setdefault("decimal_places", 2)
        widget = forms.TextInput(
            {"inputmode": "decimal", "placeholder": "0.00", "class": "dm-short"}
        )
        super().__init__(max_value=MOST_DOLLARS, widget=widget, **options)

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str):
            value = value.strip().removeprefix("$")
            whole = value.partition(".")[0]
            if all(len(group) == 3 for group in whole.split(",")[1:]):
                value = value.replace(",", "")
        return super().to_python(value)


class CentsField(PriceField):
    """Dollars on the screen; whole cents as its initial and its cleaned value."""

    def __init__(self, *, zero: bool = False, **options: Any) -> None:
        super().__init__(min_value=Decimal(0 if zero else "0.01"), **options)

    def prepare_value(self, value: Any) -> Any:
        return plain(value) if isinstance(value, int) else value

    def clean(self, value: Any) -> int | None:
        amount = super().clean(value)
        return None if amount is None else to_cents(amount)


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date", "class": "dm-short"}, format="%Y-%m-%d")
    default_validators = [MinValueValidator(EARLIEST_DAY), MaxValueValidator(LATEST_DAY)]


class ProseField(forms.CharField):
    """A few lines of text, such as a reason."""

    def __init__(self, *, max_length: int = 2000, **options: Any) -> None:
        super().__init__(max_length=max_length, widget=forms.Textarea({"rows": 3}), **options)


def blank(choices: Any, text: str = "Choose…") -> list[tuple[Any, Any]]:
    return [("", text), *choices]


def file_format(usual: str, *others: str) -> forms.ChoiceField:
    """For a download's `?as=`."""
    choices = [(name, name) for name in (usual, *others)]
    return forms.ChoiceField(choices=choices, required=False, help_text=f"Left out: {usual}.")


class _AsOf(forms.Form):
    on = DayField(label="As of")


def as_of(request: HttpRequest, default: date) -> tuple[forms.Form, date]:
    """A form for a page's `?on=` date, and the date to show."""
    form = _AsOf({"on": request.GET.get("on") or default})
    return form, form.cleaned_data["on"] if form.is_valid() else default


class RecordField(forms.ModelChoiceField):
    """One record, out of those that the action offers."""

    def __init__(self, *, empty_label: str = "Choose…", **options: Any) -> None:
        super().__init__(None, empty_label=empty_label, **options)


class RecordsField(forms.ModelMultipleChoiceField):
    widget = forms.CheckboxSelectMultiple({"class": "dm-choices"})

    def __init__(self, **options: Any) -> None:
        super().__init__(None, **options)

    def clean(self, value: Any) -> Any:
        return list(super().clean(value))


class CodeField(forms.CharField):
    """A code that is written in capitals, however it is typed."""

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").upper()


class PercentField(forms.IntegerField):
    widget = forms.NumberInput({"class": "dm-short"})

    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=0, max_value=100, **options)


class CountField(forms.IntegerField):
    widget = forms.NumberInput({"class": "dm-short"})

    def __init__(self, *, least: int = 0, most: int = 9999, **options: Any) -> None:
        super().__init__(min_value=least, max_value=most, **options)


class MomentField(forms.DateTimeField):
    """A local time in `zone`. One that a clock change skips or repeats needs its UTC offset."""

    widget = forms.TextInput({"placeholder": "2026-03-05 14:30"})
    zone = ""

    def to_python(self, value: Any) -> datetime | None:
        if value in self.empty_values:
            return None
        try:
            return clock.placed(cells.moment(str(value).strip()), self.zone)
        except ValueError as error:
            raise forms.ValidationError(f"This {error}.", "invalid") from error
        except Refusal as refusal:
            raise forms.ValidationError(refusal.message, "invalid") from refusal

    def prepare_value(self, value: Any) -> Any:
        return clock.write_moment(value, self.zone) if isinstance(value, datetime) else value


class _Range(forms.Form):
    first = DayField(label="From")
    last = DayField(label="Through")


def date_range(request: HttpRequest, first: date, last: date) -> tuple[forms.Form, date, date]:
    """As `as_of`, for `?first=` and `?last=`."""
    form = _Range(
        {"first": request.GET.get("first") or first, "last": request.GET.get("last") or last}
    )
    if form.is_valid():
        if form.cleaned_data["first"] <= form.cleaned_data["last"]:
            return form, form.cleaned_data["first"], form.cleaned_data["last"]
        form.add_error("last", "This is before the first day.")
    return form, first, last
