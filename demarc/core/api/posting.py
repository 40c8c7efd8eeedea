"""Run an action for a POST: once for each Idempotency-Key, or as a preview."""

import hashlib
import json
from typing import Any

from django import forms
from django.db import transaction
from django.db.models import Model
from django.http import QueryDict
from rest_framework import exceptions, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from demarc.core import effects
from demarc.core.api import errors
from demarc.core.errors import Refusal
from demarc.core.models import Answer
from demarc.core.money import plain
from demarc.core.ui.actions import Action, Secret
from demarc.core.ui.fields import PriceField


class EffectSerializer(serializers.Serializer[Any]):
    text = serializers.CharField()
    amount = serializers.CharField(allow_null=True)
    clause = serializers.CharField(allow_blank=True)
    working = serializers.CharField(allow_blank=True)
    warning = serializers.BooleanField()
    estimate = serializers.BooleanField(help_text="A price that is not charged yet.")


class RecordSerializer(serializers.Serializer[Any]):
    type = serializers.CharField()
    id = serializers.IntegerField()


class OutcomeSerializer(serializers.Serializer[Any]):
    preview = serializers.BooleanField()
    record = RecordSerializer(allow_null=True, help_text="What was made or acted on.")
    effects = EffectSerializer(many=True)
    secret = serializers.CharField(
        allow_null=True, help_text="A new token, in the first answer only."
    )


class KeyReused(exceptions.APIException):
    status_code, default_code = 409, "key_reused"
    default_detail = "This Idempotency-Key was used for a different request."


def post(request: Request, kind: type[Action[Any]], subject: Any) -> Response:
    if not kind.allows(request.user):
        raise exceptions.PermissionDenied
    preview = request.query_params.get("preview", "false").lower()
    if preview not in ("true", "false") or set(request.query_params) - {"preview"}:
        raise exceptions.ValidationError(
            {"preview": "The only parameter is preview=true or false."}
        )
    if preview == "true":
        form = _form(request, kind, subject)
        if form.is_multipart() and request.FILES:
            raise exceptions.ValidationError({"preview": "An upload has no preview."})
        return Response(_outcome(request, effects.preview(form.perform), None, preview=True))
    key = request.headers.get("Idempotency-Key", "")
    if not 0 < len(key) <= 200 or not (key.isascii() and key.isprintable()):
        raise exceptions.ValidationError(
            {"Idempotency-Key": "Send this header: 1 to 200 ASCII characters."}
        )
    digest = _digest(request)
    # The key's row commits with the work, so a twin request waits for it and then reads its answer.
    with transaction.atomic():
        answer, first = Answer.objects.get_or_create(
            user_id=request.user.pk, key=key, defaults={"request_digest": digest}
        )
        if not first:
            return replay(answer, digest)
        response = _perform(request, kind, subject)
        answer.status, answer.body = (
            response.status_code,
            response.data | {"secret": None} if response.status_code == 200 else response.data,
        )
        answer.save()
    return response


def earlier_answer(request: Request) -> Response | None:
    """For a repeat whose subject the first request removed."""
    key = request.headers.get("Idempotency-Key", "")
    answer = (
        Answer.objects.filter(user_id=request.user.pk or 0, key=key).first()
        if key.isprintable()
        else None
    )
    return replay(answer, _digest(request)) if answer else None


def replay(answer: Answer, digest: str) -> Response:
    if answer.request_digest != digest:
        raise KeyReused
    return Response(answer.body, answer.status, headers={"Idempotent-Replayed": "true"})


def _perform(request: Request, kind: type[Action[Any]], subject: Any) -> Response:
    try:
        with transaction.atomic(), effects.listening() as heard:
            result = _form(request, kind, subject).perform()
    except Refusal as refusal:
        return errors.handle(refusal, {}) or Response()
    record = result if isinstance(result, Model) else None if kind.deletes else subject
    secret = result.text if isinstance(result, Secret) else None
    return Response(_outcome(request, heard, record) | {"secret": secret})


def _digest(request: Request) -> str:
    digest = hashlib.sha256(request.path.encode(errors="replace"))
    data = dict(request.data.lists()) if isinstance(request.data, QueryDict) else request.data
    digest.update(json.dumps(data, sort_keys=True, default=str).encode())
    for upload in request.FILES.values():
        for chunk in upload.chunks():
            digest.update(chunk)
        upload.seek(0)
    return digest.hexdigest()


def _form(request: Request, kind: type[Action[Any]], subject: Any) -> Action[Any]:
    """The action's form, filled from the body. What is left out takes the screen's default."""
    blank, body = kind(subject, request.user), request.data
    if not isinstance(body, dict):
        raise exceptions.ParseError("The body must be a JSON object.")
    errors.refuse_unknown(body, blank.fields)
    data = QueryDict(mutable=True)
    for name, field in blank.fields.items():
        if name not in body:
            values = [] if field.initial is None else [field.prepare_value(field.initial)]
            data.setlist(name, [str(value) for value in values])
        elif not isinstance(field, forms.FileField):
            data.setlist(
                name,
                body.getlist(name)
                if isinstance(body, QueryDict)
                else _texts(name, field, body[name]),
            )
    form = kind(subject, request.user, data, request.FILES)
    errors.check_form(form)
    return form


def _texts(name: str, field: forms.Field, value: Any) -> list[str]:
    many = isinstance(field, forms.ModelMultipleChoiceField) and isinstance(value, list)
    values = [item for item in (value if many else [value]) if item is not None]
    if isinstance(field, PriceField) and not all(isinstance(item, str) for item in values):
        raise exceptions.ValidationError({name: 'Send an amount as a string, such as "12.50".'})
    if isinstance(field, forms.BooleanField) and not all(isinstance(item, bool) for item in values):
        raise exceptions.ValidationError({name: "Send true or false."})
    texts = [str(item) for item in values]
    if any(isinstance(item, dict | list) for item in values) or any(
        t != t.encode(errors="replace").decode() for t in texts
    ):
        raise exceptions.ValidationError({name: "Send a plain value."})
    return texts


def _outcome(
    request: Request, heard: list[effects.Effect], record: Model | None, *, preview: bool = False
) -> dict[str, Any]:
    return {
        "preview": preview,
        "record": record and {"type": record._meta.model_name, "id": record.pk},
        "effects": [
            {
                "text": effect.text,
                "amount": None if effect.cents is None else plain(effect.cents),
                "clause": effect.clause,
                "working": effect.working,
                "warning": effect.warning,
                "estimate": effect.estimate,
            }
            for effect in heard
            if request.user.is_staff or not effect.internal
        ],
        "secret": None,
    }
