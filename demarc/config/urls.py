from django.contrib import admin
from django.urls import include, path
from django.views.generic import RedirectView

from demarc.operations import health
from demarc.portal import views

urlpatterns = [
    path("", views.root, name="root"),
    path("admin/", admin.site.urls),
    path("portal/", include("demarc.portal.urls")),
    path("api/v1/", include("demarc.config.api")),
    # A person's address is the one that was invited, so allauth's page for changing it is hidden.
    path("accounts/email/", RedirectView.as_view(pattern_name="root"), name="no-email-change"),
    path("accounts/", include("allauth.urls")),
    path("health/live/", health.live, name="health-live"),
    path("health/ready/", health.ready, name="health-ready"),
    path("health/cycle/", health.nightly, name="health-cycle"),
]
