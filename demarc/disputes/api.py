from rest_framework import serializers

from demarc.billing.api import Bills
from demarc.core.api.resources import Amount, Resource
from demarc.disputes.actions import claims
from demarc.disputes.admin.claims import DECISION, AttachmentAdmin, ClaimAdmin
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
    record_actions = ClaimAdmin.record_actions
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
    downloads = AttachmentAdmin.downloads


Bills.extend(actions=[claims.LogClaim])
