import re
import subprocess
import sys
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from demarc.accounts import roles

ROOT = Path(__file__).parents[2]


def demarc(tmp_path, *words, **env):
    done = subprocess.run(
        [sys.executable, "-m", "demarc", *words],
        env={"DEMARC_HOME": tmp_path, **env},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_deploy_check_is_clean_behind_https(tmp_path):
    said = demarc(
        tmp_path,
        "check",
        "--deploy",
        "--fail-level=WARNING",
        DEMARC_URL="https://bills.example.com",
        DEMARC_S3_BUCKET="bills",
    )
    assert "no issues" in said


def test_pages_carry_a_content_security_policy(db, client):
    policy = client.get("/accounts/login/")["Content-Security-Policy"]
    assert "default-src 'self'" in policy and "unsafe" not in policy


def test_every_permission_that_a_role_names_exists(db):
    from django.contrib.auth.models import Permission

    named = {name for names in roles.ROLES.values() for name in names.split()}
    assert named <= set(Permission.objects.values_list("codename", flat=True))


def test_requirements_hold_the_packages_pins():
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    pinned = (ROOT / "requirements.txt").read_text().lower().splitlines()
    wanted = [
        re.sub(r"\[.*\]", "", pin).lower()
        for pin in project["dependencies"] + project["optional-dependencies"]["dev"]
    ]
    assert set(wanted) <= {line.partition(" ")[0] for line in pinned}


def test_an_empty_folder_is_not_backed_up_as_if_it_were_the_books(db, tmp_path):
    with pytest.raises(CommandError, match="no books here"):
        call_command("backup", tmp_path / "books.zip")
    assert not list(tmp_path.glob("books*"))
