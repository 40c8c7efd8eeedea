from collections.abc import Iterator

from django.urls import URLPattern, path

from demarc.portal import views
from demarc.portal.sections import SECTIONS, Section


def _routes(section: Section) -> Iterator[URLPattern]:
    def route(pattern: str, name: str, view: views.View, **arguments: object) -> URLPattern:
        return path(
            f"{section.name}s/{pattern}",
            view,
            {"section": section, **arguments},
            f"{section.name}-{name}",
        )

    yield route("", "list", views.listing)
    yield route("<int:pk>/", "page", views.page)
    for kind in (*section.list_actions, *section.carrier_actions):
        yield route(f"do/{kind.slug}/", f"list-{kind.slug}", views.act, kind=kind)
    for kind in section.account_actions:
        yield route(f"do/{kind.slug}/", f"list-{kind.slug}", views.choose_account, kind=kind)
    for kind in section.actions:
        yield route(f"<int:pk>/do/{kind.slug}/", kind.slug, views.act, kind=kind)
    for file in section.downloads:
        yield route(f"<int:pk>/get/{file.slug}/", file.slug, views.download, file=file)
    for shown in section.subpages:
        yield route(f"<int:pk>/{shown.slug}/", shown.slug, views.subpage, shown=shown)


app_name = "portal"
urlpatterns = [
    path("", views.home, name="home"),
    *(route for section in SECTIONS for route in _routes(section)),
]
