"""A read-only collection, with a route for each of its actions and files."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar

from django import forms
from django.db.models import Model, QuerySet
from django.http import Http404, HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import decorators, negotiation, permissions, serializers, viewsets
from rest_framework.request import Request

from demarc.core.api import posting
from demarc.core.api.errors import ErrorsSerializer, check_form, refuse_unknown
from demarc.core.money import plain
from demarc.core.ui.actions import Action
from demarc.core.ui.fields import PriceField
from demarc.core.ui.offers import Download

_POST_PARAMETERS = [
    OpenApiParameter(
        "Idempotency-Key",
        str,
        "header",
        required=True,
        description="A repeat gets the first answer.",
    ),
    OpenApiParameter("preview", bool, description="Say what would happen, and do nothing."),
]
_ERRORS = dict.fromkeys((400, 401, 403, 404, 409, 422, 429), ErrorsSerializer)


@extend_schema_field({"type": "string", "pattern": r"^-?\d+\.\d\d$"})
class Amount(serializers.ReadOnlyField):
    """Cents as a string of dollars."""

    def __init__(self, source: str = "cents") -> None:
        super().__init__(source=source)

    def to_representation(self, value: int) -> str:
        return plain(value)


class MayList(permissions.BasePermission):
    def has_permission(self, request: Request, view: Any) -> bool:
        user: Any = request.user
        return bool(user.is_authenticated and user.may_list(view.queryset.model))


class _AnyAccept(negotiation.DefaultContentNegotiation):
    """Each route has one form of answer, so a client that asks for a PDF as a PDF is not refused."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class Resource(viewsets.ReadOnlyModelViewSet[Any]):
    queryset: QuerySet[Any]
    related: ClassVar[Sequence[str]] = ()
    prefetched: ClassVar[Sequence[str]] = ()
    record_actions: ClassVar[Sequence[type[Action[Any]]]] = ()
    list_actions: ClassVar[Sequence[type[Action[Any]]]] = ()
    downloads: ClassVar[Sequence[Download]] = ()

    permission_classes = [MayList]
    content_negotiation_class = _AnyAccept
    lookup_value_regex = "[0-9]{1,18}"

    def __init_subclass__(cls) -> None:
        cls.extend(actions=cls.record_actions, downloads=cls.downloads)
        for kind in cls.list_actions:
            cls._route(kind.slug, _posting(kind), detail=False, method="post")

    @classmethod
    def extend(
        cls, *, actions: Sequence[type[Action[Any]]] = (), downloads: Sequence[Download] = ()
    ) -> None:
        """Also how a higher app adds routes to a lower app's records."""
        for kind in actions:
            cls._route(kind.slug, _posting(kind), detail=True, method="post")
        for file in downloads:
            cls._route(file.slug.removesuffix("-file"), _getting(file), detail=True, method="get")

    @classmethod
    def _route(cls, slug: str, view: Callable[..., Any], *, detail: bool, method: Any) -> None:
        view.__name__ = f"{method}_{slug.replace('-', '_')}"
        options: dict[str, Any] = getattr(view, "kwargs", {}) | {
            "filter_backends": [],
            "pagination_class": None,
        }
        routed = decorators.action([method], detail, slug, slug, **options)(view)
        setattr(cls, view.__name__, routed)

    def get_queryset(self) -> QuerySet[Any]:
        user: Any = self.request.user
        model: type[Model] = self.queryset.model
        rows = user.visible(model) if user.is_authenticated else self.queryset.none()
        return (rows.select_related(*self.related) if self.related else rows).prefetch_related(
            *self.prefetched
        )


def _posting(kind: type[Action[Any]]) -> Callable[..., Any]:
    who = "Carriers and staff" if kind.for_carriers else "Staff only"
    uploads = any(isinstance(field, forms.FileField) for field in kind.base_fields.values())
    schema = {
        "type": "object",
        "properties": {
            name: _schema(field, note="Staff only." * (name in kind.staff_only))
            for name, field in kind.base_fields.items()
        },
    }

    @extend_schema(
        summary=kind.label,
        description=f"{kind.intro} {who}. A field that is left out takes its default, if it has one.".strip(),
        parameters=_POST_PARAMETERS,
        request=dict.fromkeys(["application/json", *["multipart/form-data"] * uploads], schema),
        responses={200: posting.OutcomeSerializer, **_ERRORS},
    )
    def view(self: Resource, request: Request, pk: str = "") -> HttpResponseBase:
        try:
            subject = self.get_object() if pk else None
        except Http404:
            if kind.deletes and (earlier := posting.earlier_answer(request)):
                return earlier
            raise
        return posting.post(request, kind, subject)

    return view


def _getting(file: Download) -> Callable[..., Any]:
    @extend_schema(
        summary=f"Download: {file.label or file.slug.removesuffix('-file')}",
        parameters=[
            OpenApiParameter(
                name, _type_of(field), required=field.required, description=str(field.help_text)
            )
            for name, field in file.parameters.items()
        ],
        responses={(200, "*/*"): OpenApiTypes.BINARY, **_ERRORS},
    )
    def view(self: Resource, request: Request, pk: str) -> HttpResponseBase:
        record, form = self.get_object(), forms.Form(request.query_params)
        refuse_unknown(request.query_params, file.parameters)
        form.fields.update(file.parameters)
        check_form(form)
        return file.respond(request._request, record)

    return view


def _type_of(field: forms.Field) -> dict[str, Any]:
    kinds: list[tuple[Any, dict[str, Any]]] = [
        (forms.ModelMultipleChoiceField, {"type": "array", "items": {"type": "integer"}}),
        (forms.ModelChoiceField, {"oneOf": [{"type": "integer"}, {"type": "string"}]}),
        (PriceField | forms.DecimalField, {"type": "string", "example": "12.50"}),
        (forms.IntegerField, {"type": "integer"}),
        (forms.BooleanField, {"type": "boolean"}),
        (forms.DateField, {"type": "string", "format": "date"}),
        (forms.FileField, {"type": "string", "format": "binary"}),
    ]
    schema: dict[str, Any] = next(
        (dict(schema) for kind, schema in kinds if isinstance(field, kind)), {"type": "string"}
    )
    if type(field) is forms.ChoiceField and field.choices:
        schema["enum"] = [str(value) for value, _ in field.choices]  # type: ignore[union-attr]
    return schema


def _schema(field: forms.Field, *, note: str) -> dict[str, Any]:
    sentences = [
        f"{field.label}." if field.label else "",
        "By `id`." * isinstance(field, forms.ModelChoiceField),
        str(field.help_text),
        "Needed, unless the screen fills it in." * field.required,
        note,
    ]
    return _type_of(field) | {"description": " ".join(filter(None, sentences))}
