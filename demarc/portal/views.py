"""The portal's few kinds of view. Each record is fetched through the one scoping function."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import reverse
from django.views.decorators.cache import never_cache

from demarc.accounts.models import Account
from demarc.core.blocks import Block, Fragment, Link, Table
from demarc.core.errors import Refusal
from demarc.core.ui.actions import Action, Stage, run_action
from demarc.core.ui.html import blocks_html
from demarc.core.ui.offers import Button, Download, Subpage
from demarc.core.ui.paging import page_of
from demarc.portal import pages
from demarc.portal.links import url_of
from demarc.portal.sections import SECTIONS, Section

View = Callable[..., HttpResponseBase]


def root(request: Any) -> HttpResponse:
    if not request.user.is_authenticated:
        return redirect("account_login")
    if not request.user.carrier_id and not request.user.is_staff:
        raise PermissionDenied
    return redirect("portal:home" if request.user.carrier_id else "admin:index")


def for_carriers(view: View) -> View:
    @never_cache
    @wraps(view)
    def guarded(request: Any, **arguments: Any) -> HttpResponseBase:
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        if not request.user.carrier_id:
            return redirect("root")
        section = arguments.get("section")
        if section and not request.user.may_list(section.model):
            raise PermissionDenied
        return view(request, **arguments)

    return guarded


def _frame(request: Any, section: Section | None) -> dict[str, Any]:
    shown = (s for s in SECTIONS if s.in_menu and request.user.may_list(s.model))
    return {
        "menu": [
            ("Home", reverse("portal:home"), section is None),
            *((s.title, s.url, s is section) for s in shown),
        ]
    }


def _page(
    request: Any, section: Section | None, title: str, blocks: Iterable[Block], **more: Any
) -> HttpResponse:
    context = {
        **_frame(request, section),
        "title": title,
        "content": blocks_html(blocks, request, url_of),
        **more,
    }
    return TemplateResponse(request, "portal/page.html", context)


def _record(request: Any, section: Section, pk: int) -> Any:
    return get_object_or_404(request.user.visible(section.model), pk=pk)


@for_carriers
def home(request: Any) -> HttpResponse:
    return _page(request, None, request.user.carrier.name, pages.home_blocks(request.user))


@for_carriers
def listing(request: Any, section: Section) -> HttpResponse:
    rows = request.user.visible(section.model).order_by(*section.order)
    query = request.GET.get("q", "").replace("\0", "").strip()[:100] if section.search else ""
    rows = rows.filter(**{f"{section.search}__icontains": query}) if query else rows
    page = page_of(request, rows.select_related(*section.related) if section.related else rows, 50)
    cells = [[read(record) for read in section.columns.values()] for record in page]
    blocks: list[Block] = [
        Table(
            "",
            list(section.columns),
            cells,
            "Nothing matches." if query else section.empty,
            page=page,
        )
    ]
    if section.search and (query or page.has_other_pages()):
        blocks.insert(0, Fragment("portal/search.html", {"query": query}))
    offered = (*section.account_actions, *section.carrier_actions, *section.list_actions)
    buttons = [
        Button(kind.label, reverse(f"portal:{section.name}-list-{kind.slug}"), prominent=True)
        for kind in offered
        if kind.allows(request.user)
    ]
    return _page(request, section, section.title, blocks, buttons=buttons)


@for_carriers
def page(request: Any, section: Section, pk: int) -> HttpResponse:
    record = _record(request, section, pk)
    buttons = [
        Button(kind.label, url_of(record, kind.slug), kind.prominent, kind.grave)
        for kind in section.actions
        if kind.allows(request.user) and kind.applies(record)
    ]
    buttons += [
        Button(p.label, url_of(record, p.slug)) for p in section.subpages if p.applies(record)
    ]
    files = [
        Button(d.label, url_of(record, d.slug))
        for d in section.downloads
        if d.applies(record) and not d.parameters
    ]
    title = (
        f"{section.name.title()} {record}" if section.name in ("bill", "account") else str(record)
    )
    return _page(
        request, section, title, section.blocks(request, record), buttons=buttons, files=files
    )


@for_carriers
def subpage(request: Any, section: Section, pk: int, shown: Subpage) -> HttpResponse:
    record = _record(request, section, pk)
    back = [Button(f"Back to {record}", url_of(record))]
    return _page(request, section, shown.label, shown.blocks(request, record), buttons=back)


@for_carriers
def download(request: Any, section: Section, pk: int, file: Download) -> HttpResponseBase:
    record = _record(request, section, pk)
    try:
        return file.respond(request, record)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect(url_of(record))


@for_carriers
def act(
    request: Any, section: Section, kind: type[Action[Any]], pk: int | None = None
) -> HttpResponseBase:
    record = None if pk is None else _record(request, section, pk)
    back = url_of(record) if record and not kind.deletes else section.url
    subject = request.user.carrier if kind in section.carrier_actions else record
    stage = Stage("portal/action.html", back, url_of, _frame(request, section), staff=False)
    return run_action(request, kind, subject, stage)


@for_carriers
def choose_account(request: Any, section: Section, kind: type[Action[Any]]) -> HttpResponse:
    if not kind.allows(request.user):
        raise PermissionDenied
    accounts = list(request.user.visible(Account).filter(closed_date=None).select_related("tariff"))
    if len(accounts) == 1:
        return redirect(url_of(accounts[0], kind.slug))
    rows = [[Link(a.ban, url_of(a, kind.slug)), a.tariff.name] for a in accounts]
    table = Table("On which account?", ["BAN", "Tariff"], rows, empty="No account is open.")
    return _page(request, section, kind.label, [table])
