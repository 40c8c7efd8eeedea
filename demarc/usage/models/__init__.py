from demarc.usage.models.factors import Factor

__all__ = ["Factor"]
