"""Pick a method, run it against the clock, and report what it found."""
