"""Searches that prove nothing but find cheap layouts fast: annealing and an ant colony."""
