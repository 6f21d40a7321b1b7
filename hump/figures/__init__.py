"""Results as figure descriptions, drawn for the screen or for print."""
