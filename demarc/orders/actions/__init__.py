"""The forms of orders, by topic. The admin, the portal and the API all use them."""
