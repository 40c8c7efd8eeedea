from rest_framework import serializers

from demarc.accounts.api import Accounts, Circuits
from demarc.core.api.resources import Resource
from demarc.orders.actions import ON_AN_ORDER, agreements, intake, supplements
from demarc.orders.downloads import FOC, SERVICE_RECORD
from demarc.orders.models import Order, OrderCircuit, Step


class OrderCircuitSerializer(serializers.ModelSerializer[OrderCircuit]):
    class Meta:
        model = OrderCircuit
        fields = ["ecckt", "circuit", "new"]


class StepSerializer(serializers.ModelSerializer[Step]):
    class Meta:
        model = Step
        fields = ["version", "sup", "text", "at"]


class OrderSerializer(serializers.ModelSerializer[Order]):
    circuits = OrderCircuitSerializer(many=True)
    steps = StepSerializer(many=True)

    class Meta:
        model = Order
        fields = [
            *(
                "id",
                "account",
                "pon",
                "version",
                "ccna",
                "activity",
                "product",
                "quantity",
                "status",
            ),
            *(
                "question",
                "received_at",
                "service_date",
                "original_date",
                "closed_date",
                "expedite",
            ),
            *("piu", "interstate_percent", "actl", "nc", "nci", "a_office", "z_office", "premises"),
            *(
                "term_years",
                "monthly",
                "installation",
                "reference",
                "remarks",
                "not_ready",
                "day_31",
            ),
            *("day_31_date", "reissue_of", "circuits", "steps"),
        ]


class Orders(Resource):
    queryset, serializer_class = Order.objects.none(), OrderSerializer
    prefetched = ["circuits", "steps"]
    filterset_fields = ["account", "pon", "status", "activity"]
    record_actions = [*ON_AN_ORDER, supplements.ChooseForDay31]
    downloads = [FOC]


Accounts.extend(actions=[intake.TakeOrder, intake.OrderOnCircuits], downloads=[SERVICE_RECORD])
Circuits.extend(
    actions=[
        intake.OrderDisconnect,
        agreements.Disconnect,
        agreements.NameReplacement,
        agreements.StartPlan,
    ]
)
