"""The forms of orders, by topic. The admin, the portal and the API all use them."""

from demarc.orders.actions import intake, supplements

ON_AN_ORDER = [
    intake.Clarify,
    intake.Confirm,
    intake.Complete,
    supplements.RecordWriting,
    supplements.ChangeDate,
    supplements.ChangeDesign,
    supplements.ChangeQuantity,
    supplements.ChangeRecords,
    supplements.NotReady,
    supplements.Ready,
    intake.SendBack,
    intake.Refuse,
    supplements.Cancel,
]
