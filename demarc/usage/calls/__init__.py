"""Call records in Polars: cut from a file, cleaned, kept as Parquet and summed. No ORM here."""
