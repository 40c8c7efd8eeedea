from drf_spectacular.utils import extend_schema
from rest_framework import decorators, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from demarc.accounts import actions, people_actions
from demarc.accounts.models import (
    Account,
    Carrier,
    Circuit,
    Contact,
    Office,
    RateElement,
    Term,
    Token,
    User,
)
from demarc.core.api.resources import Resource
from demarc.tariffs.rules.products import Product


class CarrierSerializer(serializers.ModelSerializer[Carrier]):
    class Meta:
        model = Carrier
        fields = ["id", "name", "acna", "address"]


class Carriers(Resource):
    queryset, serializer_class = Carrier.objects.none(), CarrierSerializer
    filterset_fields = ["acna"]
    list_actions = [people_actions.AddCarrier]
    record_actions = [people_actions.OpenAccount, people_actions.AddContact, people_actions.Invite]


class AccountSerializer(serializers.ModelSerializer[Account]):
    class Meta:
        model = Account
        fields = [
            "id",
            "ban",
            "carrier",
            "tariff",
            "companion",
            "bill_day",
            "next_bill_date",
            "standing",
            "closed_date",
        ]


class ProductSerializer(serializers.Serializer[Product]):
    code = serializers.CharField(help_text="What an order gives as its `product`.")
    name = serializers.CharField()
    access = serializers.ChoiceField(["special", "switched"])


class Accounts(Resource):
    queryset, serializer_class = Account.objects.none(), AccountSerializer
    filterset_fields = ["ban", "carrier", "tariff", "standing"]
    record_actions = [actions.AddCircuit, actions.AddNote]

    @extend_schema(summary="The products of its tariff", responses=ProductSerializer(many=True))
    @decorators.action(["get"], detail=True, filter_backends=[], pagination_class=None)
    def products(self, request: Request, pk: str) -> Response:
        found = self.get_object().tariff.rules.products.values()
        return Response([ProductSerializer(product).data for product in found])


class ContactSerializer(serializers.ModelSerializer[Contact]):
    class Meta:
        model = Contact
        fields = ["id", "carrier", "account", "role", "name", "email", "phone", "address"]


class Contacts(Resource):
    queryset, serializer_class = Contact.objects.none(), ContactSerializer
    filterset_fields = ["carrier", "account", "role"]
    record_actions = [people_actions.ChangeContact, people_actions.RemoveContact]


class UserSerializer(serializers.ModelSerializer[User]):
    name = serializers.CharField(source="get_full_name")

    class Meta:
        model = User
        fields = ["id", "name", "email", "carrier", "portal_role"]


class Users(Resource):
    queryset, serializer_class = User.objects.none(), UserSerializer
    filterset_fields = ["carrier", "portal_role"]
    record_actions = [people_actions.RemoveUser]


class TokenSerializer(serializers.ModelSerializer[Token]):
    class Meta:
        model = Token
        fields = ["id", "name", "created_at"]


class Tokens(Resource):
    queryset, serializer_class = Token.objects.none(), TokenSerializer
    filterset_fields = ["name"]
    list_actions = [people_actions.MakeToken]
    record_actions = [people_actions.RevokeToken]


class OfficeSerializer(serializers.ModelSerializer[Office]):
    class Meta:
        model = Office
        fields = ["id", "clli", "name", "kind", "state", "lata"]


class Offices(Resource):
    queryset, serializer_class = Office.objects.none(), OfficeSerializer
    filterset_fields = ["clli", "kind", "state"]


class ElementSerializer(serializers.ModelSerializer[RateElement]):
    class Meta:
        model = RateElement
        fields = [
            "element",
            "variant",
            "quantity",
            "contract_price",
            "leg",
            "start_date",
            "end_date",
        ]


class TermSerializer(serializers.ModelSerializer[Term]):
    class Meta:
        model = Term
        fields = ["years", "start_date", "expiry_date", "replaced_date"]


class CircuitSerializer(serializers.ModelSerializer[Circuit]):
    elements = ElementSerializer(many=True)
    terms = TermSerializer(many=True)

    class Meta:
        model = Circuit
        fields = [
            *("id", "account", "ecckt", "product", "reference", "a_office", "z_office", "premises"),
            *("miles", "start_date", "end_date", "elements", "terms"),
        ]


class Circuits(Resource):
    queryset, serializer_class = Circuit.objects.none(), CircuitSerializer
    prefetched = ["elements", "terms"]
    filterset_fields = {
        "account": ["exact"],
        "ecckt": ["exact"],
        "product": ["exact"],
        "end_date": ["isnull"],
    }
    record_actions = [actions.SetElement]
