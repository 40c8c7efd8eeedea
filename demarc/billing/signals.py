from django.dispatch import Signal

# Sent under the account's lock, with `account` and `by`, when what it owes has changed.
# It is how notices are cured at once without billing knowing of them.
balance_changed = Signal()
