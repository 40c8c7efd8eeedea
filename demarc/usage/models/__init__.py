from demarc.usage.models.calls import AreaCode, CallFile, Part, Source, Usage
from demarc.usage.models.factors import Factor

__all__ = ["AreaCode", "CallFile", "Factor", "Part", "Source", "Usage"]
