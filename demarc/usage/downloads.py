"""The files that the admin and the API both offer."""

from typing import IO

from django.core.files.storage import default_storage

from demarc.core.ui.offers import Download
from demarc.usage.models import CallFile


def _bad_rows(file: CallFile) -> tuple[str, IO[bytes]]:
    return f"bad-rows-{file.pk}.csv", default_storage.open(file.bad_rows)


BAD_ROWS = Download("bad-rows", "Bad rows and repeats", _bad_rows, lambda f: bool(f.bad_rows))
