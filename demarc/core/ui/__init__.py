"""Groundwork for screens: blocks as HTML, actions with a form, and read-only admin pages."""
