"""The search for the profile with the largest design margin, and its trial on random trains."""
