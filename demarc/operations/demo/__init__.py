"""A fictional company, with half a year of history made through the real services.

Every story counts its days back from today, so each queue has something in it on any date.
"""

from django.db import transaction

from demarc.operations.demo import collections, orders, stage, traffic


@transaction.atomic
def build() -> dict[str, str]:
    """Make the demo in an empty database, and return its logins and passwords."""
    demo = stage.Demo()
    for stories in (orders, collections, traffic):
        stories.tell(demo)
    demo.play()
    return demo.logins
