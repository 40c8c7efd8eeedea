from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Page, Paginator
from django.forms import Form
from django.http import HttpRequest

from demarc.core.blocks import Fragment


def page_of(request: HttpRequest, rows: Any, size: int = 100) -> Page[Any]:
    return Paginator(rows, size).get_page(request.GET.get("page"))


def query_form(form: Form, files: str = "", kinds: Sequence[str] = ()) -> Fragment:
    """A page's own GET form, with links to the same thing at `files` in each format."""
    links = [(kind.upper(), f"{files}?{urlencode({**form.data, 'as': kind})}") for kind in kinds]
    return Fragment("blocks/query.html", {"form": form, "files": links})
