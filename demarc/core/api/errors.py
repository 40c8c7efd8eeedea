"""One shape for every error: {"errors": [{"code", "message", "field", "clause", "place"}]}."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any

from django import forms
from django.core.exceptions import SuspiciousOperation
from django.utils.choices import flatten_choices
from rest_framework import exceptions, serializers, views
from rest_framework.response import Response

from demarc.core.errors import BadFile, Refusal


class ErrorSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()
    field = serializers.CharField(allow_null=True)
    clause = serializers.CharField(allow_null=True)
    place = serializers.CharField(allow_null=True, help_text="Where in an uploaded file.")


class ErrorsSerializer(serializers.Serializer[Any]):
    errors = ErrorSerializer(many=True)  # type: ignore[assignment]


def error(
    code: str, message: str, field: str = "", clause: str = "", place: str = ""
) -> dict[str, Any]:
    return {
        "code": code,
        "message": message,
        "field": field or None,
        "clause": clause or None,
        "place": place or None,
    }


def refuse_unknown(given: Iterable[str], known: Collection[str]) -> None:
    """A misspelled name must not pass as if it had been left out."""
    if unknown := [name.encode(errors="replace").decode() for name in given if name not in known]:
        text = f"This is not taken here. These are: {', '.join(known) or 'none'}."
        raise exceptions.ValidationError(dict.fromkeys(unknown, text), "unknown")


def check_form(form: forms.BaseForm) -> None:
    if not form.is_valid():
        raise exceptions.ValidationError(
            {
                name: [f"{text}{_hint(form, name)}" for text in found]
                for name, found in form.errors.items()
            }
        )


def _hint(form: forms.BaseForm, name: str) -> str:
    """What a screen's list would have shown."""
    field: Any = form.fields.get(name)
    if not form.has_error(name, "invalid_choice"):
        return ""
    if isinstance(field, forms.ModelChoiceField):
        return " Send the record's `id`."
    values = (str(value) for value, _ in flatten_choices(field.choices) if value)
    return f" The choices are: {', '.join(values)}."


def _flattened(detail: Any, field: str = "") -> Iterator[dict[str, Any]]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            yield from _flattened(inner, "" if name in ("detail", "__all__") else name)
    elif isinstance(detail, list):
        for inner in detail:
            yield from _flattened(inner, field)
    else:
        yield error(getattr(detail, "code", None) or "invalid", str(detail), field)


def handle(exception: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(exception, BadFile):
        faults = [
            error("bad_file", f.message, "file", place=f.place) for f in exception.faults[:1000]
        ]
        return Response({"errors": faults}, 422)
    if isinstance(exception, Refusal):
        field = "amount" if exception.field == "cents" else exception.field
        return Response(
            {"errors": [error("refused", exception.message, field, exception.clause)]}, 422
        )
    if isinstance(exception, SuspiciousOperation | RecursionError):
        exception = exceptions.ParseError("The request is too large or too deep.")
    response = views.exception_handler(exception, context)
    if response is not None:
        response.data = {"errors": list(_flattened(response.data))}
    return response
