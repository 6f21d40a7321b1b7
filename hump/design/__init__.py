"""The designer's side: the check of a hump with its working, and the search for a better profile."""
