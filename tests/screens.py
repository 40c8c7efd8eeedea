"""Fill in the admin's forms as a person would."""

import re
import secrets

from django.core.files.base import ContentFile


def act(client, url, **fields):
    """Send an action's form, confirming it if it asks. Returns the page that follows."""
    data = {"_token": secrets.token_hex(), **fields}
    response = client.post(url, data, follow=True)
    if seen := re.search(r'name="_seen" value="(\w+)"', response.text):
        response = client.post(url, data | {"_seen": seen[1], "_confirm": "1"}, follow=True)
    return response


def upload(text, name="file.csv"):
    return ContentFile(text.encode(), name)
