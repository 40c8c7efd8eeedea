"""The `demarc` command."""

import os
import sys

from django.core.management import execute_from_command_line


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "demarc.config.settings")
    if sys.argv[1:2] == ["serve"] and "--demo" in sys.argv:
        # Settings choose the data folder, so this must be known before they load.
        os.environ["DEMARC_DEMO"] = "true"
    execute_from_command_line(["demarc", *sys.argv[1:]])


if __name__ == "__main__":
    main()
