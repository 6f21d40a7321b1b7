"""The model itself: its forces, and a plain solver to check the kernel against."""
