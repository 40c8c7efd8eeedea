"""How the admin looks."""

_BLUE = {
    "50": "#eff7fb",
    "100": "#d9ecf5",
    "200": "#b5d9ea",
    "300": "#83bfda",
    "400": "#4c9fc4",
    "500": "#2881ab",
    "600": "#17678f",
    "700": "#145374",
    "800": "#154660",
    "900": "#163b51",
    "950": "#0e2636",
}

UNFOLD = {
    "SITE_TITLE": "Demarc",
    "SITE_HEADER": "Demarc",
    "SITE_SYMBOL": "cable",
    "SITE_URL": None,
    "SITE_FAVICONS": [{"rel": "icon", "type": "image/svg+xml", "href": "/static/demarc/icon.svg"}],
    "STYLES": ["/static/demarc/blocks.css"],
    "COLORS": {"primary": _BLUE},
    "SIDEBAR": {"show_search": True, "navigation": "demarc.operations.navigation.sidebar"},
}
