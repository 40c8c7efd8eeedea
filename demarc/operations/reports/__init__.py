"""Figures out. Each report is one table, shown as a page or saved as CSV or xlsx."""
