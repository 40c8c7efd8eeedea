from demarc.accounts.letters import addressee, letter
from demarc.accounts.models import Company, Contact
from demarc.billing.models import Deposit
from demarc.core import words
from demarc.core.blocks import Block, Callout, Facts, Text
from demarc.core.money import dollars


def deposit_request(deposit: Deposit) -> tuple[str, bytes]:
    account = deposit.account
    due = f" by {words.day(deposit.due_date)}" if deposit.due_date else ""
    blocks: list[Block] = [
        Callout(f"Please pay a deposit of {dollars(deposit.cents)}{due}."),
        Facts(
            "",
            [
                ("Under", f"{account.tariff.name}, clause {deposit.clause}"),
                ("Grounds", deposit.grounds),
                ("The most that may be asked", deposit.cap_working),
            ],
        ),
        Text(
            "",
            "The deposit is held as security and earns interest as the tariff provides. It does "
            "not pay your bills, which remain due on their due dates.",
        ),
        Text("Where to pay", Company.get().remittance),
        Text(
            "", f"Send it apart from any payment, and quote “Deposit {account}”, not a bill number."
        ),
    ]
    pdf = letter(
        account,
        title="Request for a deposit",
        to=addressee(account, Contact.Role.NOTICE),
        day=deposit.requested_date,
        blocks=blocks,
    )
    return f"deposit-request-{account}-{deposit.requested_date}.pdf", pdf
