"""Groundwork for the REST API. Every POST is one of the actions that the screens use."""
