"""The one way in for files: bytes as people saved them, then tables, then typed cells."""
