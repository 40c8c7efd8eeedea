from demarc.operations.models.cycles import Batch, Cycle, Problem
from demarc.operations.models.pages import MovingIn, Report

__all__ = ["Batch", "Cycle", "MovingIn", "Problem", "Report"]
