from django.dispatch import Signal

# Sent under the account's lock, with `account`, `file` and `since`, once a file's calls that were
# billed from that day on are gone.
billed_calls_backed_out = Signal()
