"""The figures of a design: its check, and a better profile."""
