"""The forms of claims and audits. The admin, the portal and the API all use them."""
