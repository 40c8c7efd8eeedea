from demarc.usage.models.calls import AreaCode, CallFile, Part, Routing, Source, Usage
from demarc.usage.models.factors import Factor

__all__ = ["AreaCode", "CallFile", "Factor", "Part", "Routing", "Source", "Usage"]
