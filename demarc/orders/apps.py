from django.apps import AppConfig


class OrdersConfig(AppConfig):
    name = "demarc.orders"
