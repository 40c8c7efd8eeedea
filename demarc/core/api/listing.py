"""How lists are paged and filtered."""

import re
from typing import Any

from django_filters import rest_framework as filters
from rest_framework import exceptions, pagination
from rest_framework.request import Request

from demarc.core.api.errors import refuse_unknown


class Pages(pagination.CursorPagination):
    """By id, so that a page never skips or repeats a record while others are added."""

    ordering, page_size, page_size_query_param, max_page_size = "id", 100, "limit", 500

    def decode_cursor(self, request: Request) -> Any:
        cursor = super().decode_cursor(request)
        if (
            cursor
            and cursor.position is not None
            and not re.fullmatch(r"[0-9]{1,18}", str(cursor.position))
        ):
            raise exceptions.NotFound(self.invalid_cursor_message)
        return cursor


class ScopedFilters(filters.FilterSet):
    @classmethod
    def filter_for_lookup(cls, field: Any, lookup_type: str) -> Any:
        kind, options = super().filter_for_lookup(field, lookup_type)
        if "queryset" in options and (model := field.related_model)._meta.label != "tariffs.Tariff":
            options["queryset"] = lambda request: (
                request.user.visible(model)
                if request and request.user.is_authenticated
                else model.objects.none()
            )
        return kind, options


class Filters(filters.DjangoFilterBackend):
    filterset_base = ScopedFilters

    def get_filterset(self, request: Request, queryset: Any, view: Any) -> Any:
        found = super().get_filterset(request, queryset, view)
        refuse_unknown(request.query_params, [*(found.filters if found else ()), "cursor", "limit"])
        return found
