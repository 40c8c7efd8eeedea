from django.dispatch import Signal

# Sent under the account's lock, with `account` and `by`, when what it owes has changed.
# It is how notices are cured at once without billing knowing of them.
balance_changed = Signal()

# Sent under the account's lock, with `payment` and `by`, once what it paid is owed again.
payment_returned = Signal()

# Sent under the account's lock, with `receipt` and `by`, once that much of a deposit is asked again.
deposit_reversed = Signal()

# Sent under the account's lock, with `account`, before it closes. A receiver may refuse.
account_closing = Signal()
