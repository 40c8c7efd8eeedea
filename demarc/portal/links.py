from django.db.models import Model
from django.urls import NoReverseMatch, reverse


def url_of(record: Model, view: str = "page") -> str:
    """A record's page in the portal, or one of its actions or files; nothing if it has none."""
    try:
        return reverse(f"portal:{record._meta.model_name}-{view}", args=[record.pk])
    except NoReverseMatch:
        return ""
