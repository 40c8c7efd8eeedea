from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.db import connections

from demarc.accounts.models import Company, User
from demarc.core.commands import DemarcCommand
from demarc.core.errors import Refusal
from demarc.operations import demo, serving


class Command(DemarcCommand):
    help = "Migrate, then run the web server, a worker and beat on this machine's loopback address."
    uses_live_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="a fictional company, kept apart")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, port: int, **options: Any) -> None:
        serving.check_port(port)
        call_command("migrate", verbosity=0, skip_checks=True)
        logins = self._demo() if options["demo"] else self._first_login()
        connections.close_all()

        def ready() -> None:
            self.stdout.write(f"\nDemarc is at http://{serving.HOST}:{port}/ (Ctrl-C stops it)")
            self.stdout.write(f"Its data is in {settings.DEMARC_HOME}\n\n{logins}")
            self.stdout.flush()

        serving.serve(port, ready)

    def _first_login(self) -> str:
        if User.objects.exists():
            return ""
        password = serving.create_login("admin", is_superuser=True)
        return f"Sign in as admin with the password {password}\nIt is shown only this once."

    def _demo(self) -> str:
        kept = settings.DEMARC_HOME / "logins.txt"
        if not Company.get().is_demo:
            if Company.objects.exists() or User.objects.exists():
                raise Refusal("This database holds a company's own data. Unset DATABASE_URL.")
            self.stdout.write("Playing half a year of a fictional company's history...")
            self.stdout.flush()
            logins = demo.build()
            kept.touch(mode=0o600)
            kept.write_text("".join(f"  {name:<10} {word}\n" for name, word in logins.items()))
        return f"Logins and passwords:\n{kept.read_text()}" if kept.exists() else ""
