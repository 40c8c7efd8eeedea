"""Admin classes whose record page is read-only blocks, with actions beside it."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, ClassVar
from urllib.parse import urlencode

from django.contrib import admin
from django.contrib.admin.utils import quote, unquote
from django.contrib.admin.views.main import ChangeList
from django.core.exceptions import PermissionDenied
from django.db.models import Model
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.template.response import TemplateResponse
from django.urls import NoReverseMatch, URLPattern, path, reverse
from simple_history.admin import SimpleHistoryAdmin
from unfold.admin import ModelAdmin

from demarc.core import words
from demarc.core.blocks import Block, Table
from demarc.core.errors import Refusal
from demarc.core.exports import download, table_file
from demarc.core.ui.actions import Action, Stage, run_action
from demarc.core.ui.fields import CodeField
from demarc.core.ui.html import blocks_html
from demarc.core.ui.offers import Button, Download, Subpage


def admin_url(target: Model | type[Model], view: str = "", **query: object) -> str:
    """A record's page or a model's list, or one of their actions or downloads by its slug."""
    name = f"admin:{target._meta.app_label}_{target._meta.model_name}"
    if isinstance(target, Model):
        url = reverse(f"{name}_{view or 'page'}", args=[quote(target.pk)])
    else:
        url = reverse(f"{name}_{view or 'changelist'}")
    return f"{url}?{urlencode(query)}" if query else url


def may_view(user: Any, model: Model | type[Model]) -> bool:
    return bool(user.has_perm(f"{model._meta.app_label}.view_{model._meta.model_name}"))


def locate(request: HttpRequest, record: Model) -> str:
    try:
        return admin_url(record) if may_view(request.user, record) else ""
    except NoReverseMatch:
        return ""


def admin_page(
    request: HttpRequest,
    *,
    title: str,
    blocks: Iterable[Block],
    buttons: Sequence[Button] = (),
    **context: Any,
) -> TemplateResponse:
    context = {
        **admin.site.each_context(request),
        "title": title,
        "content": blocks_html(blocks, request, partial(locate, request)),
        "buttons": buttons if len(buttons) <= 5 else [b for b in buttons if b.prominent],
        **context,
    }
    context["more"] = [button for button in buttons if button not in context["buttons"]]
    return TemplateResponse(request, "admin/page.html", context)


class _ToPages(ChangeList):
    def url_for_result(self, result: Model) -> str:
        return admin_url(result)


class RecordAdmin(ModelAdmin):
    """Records that change only through actions."""

    record_actions: ClassVar[Sequence[type[Action[Any]]]] = ()
    list_actions: ClassVar[Sequence[type[Action[Any]]]] = ()
    downloads: ClassVar[Sequence[Download]] = ()
    subpages: ClassVar[Sequence[Subpage]] = ()
    list_pages: ClassVar[Sequence[Subpage]] = ()

    actions = None
    list_per_page = 50
    show_full_result_count = False
    list_before_template = "admin/list_head.html"

    def blocks(self, request: HttpRequest, record: Any) -> Iterable[Block]:
        raise NotImplementedError

    def heading(self, record: Any) -> str:
        return str(record)

    def links(self, request: HttpRequest, record: Any) -> Iterable[Button]:
        """Buttons that lead elsewhere, shown beside the actions."""
        return ()

    def list_links(self, request: HttpRequest) -> Iterable[Button]:
        return ()

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def lookup_allowed(self, lookup: str, value: str, request: Any = None) -> bool:
        return lookup == "account" or bool(super().lookup_allowed(lookup, value, request))

    def get_changelist(self, request: HttpRequest, **kwargs: Any) -> type[ChangeList]:
        from unfold.views import ChangeList as Styled

        return type("ChangeList", (_ToPages, Styled), {})

    def get_urls(self) -> list[URLPattern]:
        def route(pattern: str, name: str, view: Callable[..., HttpResponseBase]) -> URLPattern:
            name = f"{self.opts.app_label}_{self.opts.model_name}_{name}"
            return path(pattern, self.admin_site.admin_view(view), name=name)

        return [
            *(route(f"do/{a.slug}/", a.slug, partial(self._act, a)) for a in self.list_actions),
            *(
                route(f"<str:pk>/do/{a.slug}/", a.slug, partial(self._act, a))
                for a in self.record_actions
            ),
            *(
                route(f"<str:pk>/get/{d.slug}/", d.slug, partial(self._download, d))
                for d in self.downloads
            ),
            *(
                route(f"<str:pk>/view/{p.slug}/", p.slug, partial(self._subpage, p))
                for p in self.subpages
            ),
            *(
                route(f"view/{p.slug}/", p.slug, partial(self._list_page, p))
                for p in self.list_pages
            ),
            route("<str:pk>/view/", "page", self._page),
            *super().get_urls(),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponseBase:
        buttons = [*self.buttons_for(request, self.list_actions, None), *self.list_links(request)]
        buttons += [
            Button(page.label, admin_url(self.model, page.slug)) for page in self.list_pages
        ]
        tabs: dict[str, str] = next((f.tabs for f in self.list_filter if hasattr(f, "tabs")), {})
        title = str(self.opts.verbose_name_plural)
        context = {"buttons": buttons, "queues": tabs, "title": title[:1].upper() + title[1:]}
        return super().changelist_view(request, {**context, **(extra_context or {})})

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> Any:
        if not self.has_change_permission(request):
            return HttpResponseRedirect(admin_url(self._record(request, object_id)))
        return super().change_view(request, object_id, *args, **kwargs)

    def check_may_view(self, request: HttpRequest) -> None:
        if not self.has_view_permission(request):
            raise PermissionDenied

    def _list_page(self, page: Subpage, request: HttpRequest) -> HttpResponseBase:
        self.check_may_view(request)
        blocks = page.blocks(request, None)
        if kind := request.GET.get("as"):
            table = [block for block in blocks if isinstance(block, Table)][-1]
            return download(*table_file(page.slug, table, kind))
        return admin_page(request, title=page.label, blocks=blocks, model_admin=self)

    def _record(self, request: HttpRequest, pk: str) -> Any:
        self.check_may_view(request)
        record = self.get_object(request, unquote(pk))
        if record is None:
            raise Http404
        return record

    def buttons_for(
        self, request: HttpRequest, actions: Sequence[type[Action[Any]]], record: Any
    ) -> list[Button]:
        return [
            Button(a.label, admin_url(record or self.model, a.slug), a.prominent, a.grave)
            for a in actions
            if a.allows(request.user) and a.applies(record)
        ]

    def _page(self, request: HttpRequest, pk: str) -> HttpResponseBase:
        record = self._record(request, pk)
        buttons = [
            *self.buttons_for(request, self.record_actions, record),
            *(
                Button(p.label, admin_url(record, p.slug))
                for p in self.subpages
                if p.applies(record)
            ),
            *self.links(request, record),
        ]
        return admin_page(
            request,
            title=self.heading(record),
            blocks=self.blocks(request, record),
            buttons=buttons,
            files=[
                Button(d.label, admin_url(record, d.slug))
                for d in self.downloads
                if d.applies(record) and not d.parameters
            ],
            model_admin=self,
        )

    def _subpage(self, page: Subpage, request: HttpRequest, pk: str) -> HttpResponseBase:
        record = self._record(request, pk)
        return admin_page(
            request,
            title=page.label,
            lead=self.heading(record),
            blocks=page.blocks(request, record),
            buttons=[Button(f"Back to {record}", admin_url(record))],
            model_admin=self,
        )

    def _act(
        self, action: type[Action[Any]], request: HttpRequest, pk: str = ""
    ) -> HttpResponseBase:
        if not action.allows(request.user):
            raise PermissionDenied
        record = self._record(request, pk) if pk else None
        stage = Stage(
            template="admin/action.html",
            back=admin_url(self.model if action.deletes else record or self.model),
            locate=partial(locate, request),
            context={**self.admin_site.each_context(request), "model_admin": self},
        )
        return run_action(request, action, record, stage)

    def _download(self, file: Download, request: HttpRequest, pk: str) -> HttpResponseBase:
        record = self._record(request, pk)
        try:
            return file.respond(request, record)
        except Refusal as refusal:
            self.message_user(request, str(refusal), "error")
            return HttpResponseRedirect(admin_url(record))


class PageAdmin(RecordAdmin):
    """One page of blocks, with actions and further pages, in place of a list of records."""

    def page_blocks(self, request: HttpRequest) -> Iterable[Block]:
        raise NotImplementedError

    def page_buttons(self, request: HttpRequest) -> list[Button]:
        return self.buttons_for(request, self.list_actions, None)

    def get_urls(self) -> list[URLPattern]:
        return [
            route
            for route in super().get_urls()
            if "<" not in str(route.pattern) and str(route.pattern) != "add/"
        ]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponseBase:
        self.check_may_view(request)
        title = words.label(str(self.opts.verbose_name_plural))
        return admin_page(
            request,
            title=title,
            blocks=self.page_blocks(request),
            buttons=self.page_buttons(request),
        )


class EditableAdmin(SimpleHistoryAdmin, RecordAdmin):
    """Records that people may also edit, with their history kept."""

    def has_add_permission(self, request: HttpRequest) -> bool:
        return bool(ModelAdmin.has_add_permission(self, request))

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return bool(ModelAdmin.has_change_permission(self, request, obj))

    def links(self, request: HttpRequest, record: Any) -> Iterable[Button]:
        if self.has_change_permission(request):
            yield Button("Edit", admin_url(record, "change"))
        yield Button("History", admin_url(record, "history"))

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name in ("acna", "ban", "clli", "state"):
            kwargs["form_class"] = CodeField
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def response_add(self, request: HttpRequest, obj: Any, *args: Any, **kwargs: Any) -> Any:
        return self._to_page(request, obj, super().response_add(request, obj, *args, **kwargs))

    def response_change(self, request: HttpRequest, obj: Any) -> Any:
        return self._to_page(request, obj, super().response_change(request, obj))

    def _to_page(
        self, request: HttpRequest, record: Model, usual: HttpResponse
    ) -> HttpResponseBase:
        saved = "_save" in request.POST and "_popup" not in request.POST
        return HttpResponseRedirect(admin_url(record)) if saved else usual


def extend_admin(
    model: type[Model],
    *,
    actions: Sequence[type[Action[Any]]] = (),
    downloads: Sequence[Download] = (),
    subpages: Sequence[Subpage] = (),
    panels: Callable[[HttpRequest, Any], Iterable[Block]] | None = None,
) -> None:
    """Let a higher app add its actions, files and panels to the page of a lower app's record."""
    target: Any = admin.site.get_model_admin(model)
    target.record_actions = [*target.record_actions, *actions]
    target.downloads = [*target.downloads, *downloads]
    target.subpages = [*target.subpages, *subpages]
    if panels:
        own = target.blocks
        target.blocks = lambda request, record: [*own(request, record), *panels(request, record)]
