"""The results for one cut, with their tables, notes and JSON. The modules above compute them."""
