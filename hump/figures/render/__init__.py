"""From a figure's description to the screen, to print, or to a file of its data."""
