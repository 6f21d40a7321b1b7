"""The results in words: tables, notes and the working."""
