from rest_framework import serializers

from demarc.billing.api import Bills
from demarc.core.api.resources import Amount, Resource
from demarc.disputes.actions import claims
from demarc.disputes.downloads import ATTACHMENT, DECISION
from demarc.disputes.models import Attachment, Claim, Message


class ClaimSerializer(serializers.ModelSerializer[Claim]):
    amount = Amount()
    upheld = Amount("upheld_cents")

    class Meta:
        model = Claim
        fields = [
            *("id", "number", "account", "bill", "lines", "amount", "grounds", "status"),
            *(
                "received_date",
                "documents_due_date",
                "documents_date",
                "upheld",
                "decision",
                "decided_date",
            ),
        ]


class Claims(Resource):
    queryset, serializer_class = Claim.objects.none(), ClaimSerializer
    prefetched = ["lines"]
    filterset_fields = ["account", "bill", "number", "status"]
    list_actions = [claims.ImportClaims]
    record_actions = claims.ON_A_CLAIM
    downloads = [DECISION]


class MessageSerializer(serializers.ModelSerializer[Message]):
    class Meta:
        model = Message
        fields = ["id", "claim", "text", "internal", "at"]


class Messages(Resource):
    queryset, serializer_class = Message.objects.none(), MessageSerializer
    filterset_fields = ["claim"]


class AttachmentSerializer(serializers.ModelSerializer[Attachment]):
    class Meta:
        model = Attachment
        fields = ["id", "message", "name"]


class Attachments(Resource):
    queryset, serializer_class = Attachment.objects.none(), AttachmentSerializer
    filterset_fields = ["message"]
    downloads = [ATTACHMENT]


Bills.extend(actions=[claims.LogClaim])
