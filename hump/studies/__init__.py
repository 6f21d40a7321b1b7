"""The papers' experiments, and studies beyond them."""
