from demarc.orders.models.agreements import Commitment, Quote, Review, Transfer
from demarc.orders.models.orders import Order, OrderCircuit, Step, Waiver

__all__ = ["Commitment", "Order", "OrderCircuit", "Quote", "Review", "Step", "Transfer", "Waiver"]
