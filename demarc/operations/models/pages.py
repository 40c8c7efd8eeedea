"""Pages with no records of their own. Each proxy gives its page a place and a permission."""

from demarc.operations.models.cycles import Cycle


class Report(Cycle):
    class Meta:
        proxy = True
        default_permissions = ("view",)


class MovingIn(Cycle):
    class Meta:
        proxy = True
        verbose_name_plural = "moving in"
        default_permissions = ("view",)
        permissions = [("move_in", "Can import the records of an earlier system")]
