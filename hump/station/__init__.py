"""The station around the hump."""
