from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import decorators, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from demarc.accounts.api import Accounts, Circuits
from demarc.billing.actions import adjustments, bank, bills, deposits, outages, payments
from demarc.billing.downloads import BILL_FILES, DEPOSIT_LETTER, STATEMENT
from demarc.billing.models import Adjustment, Bill, Deposit, Line, Outage, Payment
from demarc.billing.services import balances
from demarc.billing.services.deposits import accrued_interest
from demarc.core.api.listing import ScopedFilters
from demarc.core.api.resources import Amount, Resource
from demarc.core.errors import Refusal
from demarc.core.money import plain

_DATES = ["exact", "gte", "lte"]


class BillSerializer(serializers.ModelSerializer[Bill]):
    previous_balance = Amount("previous_cents")
    payments = Amount("payments_cents")
    adjustments = Amount("adjustments_cents")
    new_charges = Amount("charges_cents")
    amount_due = Amount("due_cents")
    open = Amount("item.open_cents")

    class Meta:
        model = Bill
        fields = [
            *("id", "number", "account", "date", "due_date", "previous_balance", "payments"),
            *("adjustments", "new_charges", "amount_due", "open"),
        ]


class BillFilters(ScopedFilters):
    is_open = filters.BooleanFilter(method="owing", help_text="Whether any of it is still owed.")

    class Meta:
        model = Bill
        fields = {"account": ["exact"], "number": ["exact"], "date": _DATES}

    def owing(self, bills: QuerySet[Bill], name: str, value: bool) -> QuerySet[Bill]:
        return (bills.filter if value else bills.exclude)(item__open_cents__gt=0)


class Bills(Resource):
    queryset, serializer_class = Bill.objects.none(), BillSerializer
    related = ["item"]
    filterset_class = BillFilters
    record_actions = [bills.MailBill, bills.MarkPosted]
    downloads = BILL_FILES


class LineSerializer(serializers.ModelSerializer[Line]):
    amount = Amount()

    class Meta:
        model = Line
        fields = [
            *("id", "bill", "kind", "circuit", "element", "description", "first_date", "last_date"),
            *("amount", "clause", "working", "jurisdiction", "posted_earlier"),
        ]


class Lines(Resource):
    queryset, serializer_class = Line.objects.none(), LineSerializer
    filterset_fields = ["bill", "kind"]


class PaymentSerializer(serializers.ModelSerializer[Payment]):
    amount = Amount()

    class Meta:
        model = Payment
        fields = [
            "id",
            "account",
            "bill",
            "amount",
            "received_date",
            "method",
            "reference",
            "returned_date",
        ]


class Payments(Resource):
    queryset, serializer_class = Payment.objects.none(), PaymentSerializer
    filterset_fields = {"account": ["exact"], "reference": ["exact"], "received_date": _DATES}
    list_actions = [bank.ImportBankFile]
    record_actions = [payments.ReturnPayment, payments.RedirectPayment]


class AdjustmentSerializer(serializers.ModelSerializer[Adjustment]):
    amount = Amount()

    class Meta:
        model = Adjustment
        fields = ["id", "account", "kind", "amount", "bill", "reason", "status"]


class Adjustments(Resource):
    queryset, serializer_class = Adjustment.objects.none(), AdjustmentSerializer
    filterset_fields = ["account", "kind", "status"]
    record_actions = [adjustments.Approve, adjustments.Reject]


class DepositSerializer(serializers.ModelSerializer[Deposit]):
    amount = Amount()
    held = Amount("held_cents")
    interest = serializers.SerializerMethodField(help_text="Earned to today, or paid on return.")

    class Meta:
        model = Deposit
        fields = [
            "id",
            "account",
            "status",
            "amount",
            "held",
            "interest",
            "requested_date",
            "due_date",
            "returned_date",
        ]

    def get_interest(self, deposit: Deposit) -> str | None:
        if not deposit.held_cents:
            return plain(deposit.interest_cents)
        try:
            return plain(accrued_interest(deposit, deposit.account.today).cents)
        except Refusal:
            return None


class Deposits(Resource):
    queryset, serializer_class = Deposit.objects.none(), DepositSerializer
    related, prefetched = ["account__tariff"], ["receipts"]
    filterset_fields = ["account", "status"]
    record_actions = [
        deposits.ReceiveDeposit,
        deposits.ReturnDeposit,
        deposits.ReverseReceipt,
        deposits.WithdrawRequest,
    ]
    downloads = [DEPOSIT_LETTER]


class OutageSerializer(serializers.ModelSerializer[Outage]):
    circuits = serializers.SerializerMethodField()

    class Meta:
        model = Outage
        fields = [
            "id",
            "ticket",
            "start_at",
            "end_at",
            "fault",
            "description",
            "withdrawn",
            "circuits",
        ]

    @extend_schema_field({"type": "array", "items": {"type": "integer"}})
    def get_circuits(self, outage: Outage) -> list[int]:
        carrier = self.context["request"].user.carrier_id
        return [c.pk for c in outage.circuits.all() if carrier in (None, c.account.carrier_id)]


class Outages(Resource):
    queryset, serializer_class = Outage.objects.none(), OutageSerializer
    prefetched = ["circuits__account"]
    filterset_fields = ["ticket", "fault"]
    record_actions = [outages.CorrectOutage, outages.WithdrawOutage]


class BalanceSerializer(serializers.Serializer[Any]):
    balance = Amount("owed")
    past_due = Amount("late")
    disputed = Amount("held")


@extend_schema(summary="What the account owes now", responses=BalanceSerializer)
@decorators.action(["get"], detail=True, filter_backends=[])
def balance(self: Accounts, request: Request, pk: str) -> Response:
    account = self.get_object()
    debts = balances.debts(account)
    late = sum(debt.undisputed for debt in balances.past_due(debts, account.today))
    sums = {"owed": balances.balance(account), "late": late, "held": sum(d.disputed for d in debts)}
    return Response(BalanceSerializer(sums).data)


Accounts.balance = balance  # type: ignore[attr-defined]
Accounts.extend(
    actions=[
        payments.RecordPayment,
        outages.ReportOutage,
        deposits.RequestDeposit,
        adjustments.ManualCharge,
        bills.ChargeFiledRate,
        adjustments.ManualCredit,
        adjustments.Waive,
        adjustments.Refund,
        adjustments.WriteOff,
    ],
    downloads=[STATEMENT],
)
Circuits.extend(actions=[outages.LogOutage])
