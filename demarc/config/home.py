"""The folder that holds one installation's data, and the secret key kept in it."""

import contextlib
import os
import secrets
import tempfile
from pathlib import Path

from platformdirs import user_data_path

PACKAGE = Path(__file__).resolve().parent.parent


def data_folder(*, demo: bool) -> Path:
    if named := os.environ.get("DEMARC_HOME"):
        home = Path(named).expanduser().resolve()
    elif (PACKAGE.parent / "manage.py").exists():
        home = PACKAGE.parent / "var"
    else:
        home = user_data_path("demarc")
    home = home / "demo" if demo else home
    home.mkdir(parents=True, exist_ok=True, mode=0o700)
    return home


def secret_key(home: Path) -> str:
    """The installation's own key, made on first use."""
    path = home / "secret_key"
    if not path.exists():
        # Linking a finished file lets processes that start together agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=home) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            with contextlib.suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_text().strip()
