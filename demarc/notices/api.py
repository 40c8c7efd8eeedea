from rest_framework import serializers

from demarc.accounts.api import Accounts
from demarc.core.api.resources import Amount, Resource
from demarc.notices import actions
from demarc.notices.downloads import LETTER
from demarc.notices.models import Notice


class NoticeSerializer(serializers.ModelSerializer[Notice]):
    amount = Amount()
    state = serializers.CharField(
        help_text="The status, or `expired` once the last day has passed."
    )

    class Meta:
        model = Notice
        fields = [
            *("id", "account", "reason", "status", "state", "amount", "days", "why", "clause"),
            *("sent_date", "last_day", "delivery", "tracking", "enforcement", "closed_date"),
        ]


class Notices(Resource):
    queryset, serializer_class = Notice.objects.none(), NoticeSerializer
    related = ["account__tariff"]
    filterset_fields = ["account", "reason", "status"]
    record_actions = actions.ON_A_NOTICE
    downloads = [LETTER]


Accounts.extend(actions=[actions.Raise])
