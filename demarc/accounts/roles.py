"""Staff roles. They are groups that every migration brings back into line with this table."""

from django.contrib.auth.models import Group, Permission

REP, ANALYST, OPS, AUDITOR = "Service rep", "Billing analyst", "Ops", "Auditor"

# Every role may read everything but users and their credentials.
_READ = (
    "core",
    "tariffs",
    "accounts",
    "usage",
    "billing",
    "orders",
    "disputes",
    "notices",
    "operations",
)
_KEEPS_RECORDS = """
    add_carrier change_carrier add_account change_account add_note change_circuit
    add_carriercode change_carriercode delete_carriercode add_contact change_contact delete_contact
    manage_colleagues
"""
ROLES = {
    REP: _KEEPS_RECORDS
    + """
    take_order record_payment send_bill book_service log_claim report_factor log_outage
    """,
    ANALYST: _KEEPS_RECORDS
    + """
    add_office change_office add_company change_company add_circuit price_circuit close_account
    load_tariff retry_mail run_bills run_cycle send_bill book_service report_factor
    record_payment return_payment adjust_account waive_late_charge refund_account write_off
    approve_adjustment request_deposit return_deposit log_claim decide_claim transfer_account
    import_calls add_source change_source run_audit log_outage
    import_bank close_month add_ledgercode change_ledgercode move_in
    """,
    OPS: """
    add_note add_contact change_contact send_notice withdraw_notice enforce_notice raise_notice
    request_deposit
    """,
    AUDITOR: "",
}


def sync_roles() -> None:
    ours = Permission.objects.filter(content_type__app_label__in=_READ)
    reading = ours.filter(codename__startswith="view_").exclude(codename="view_user")
    for name, codenames in ROLES.items():
        group, _ = Group.objects.get_or_create(name=name)
        group.permissions.set([*reading, *ours.filter(codename__in=codenames.split())])
