from demarc.operations.models.cycles import Batch, Cycle, Problem

__all__ = ["Batch", "Cycle", "Problem"]
