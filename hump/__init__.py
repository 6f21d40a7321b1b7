"""Wagons rolling off a marshalling hump, with uncertain properties."""
