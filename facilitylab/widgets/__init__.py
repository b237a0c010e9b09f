"""Interactive pictures. Python computes a trace, and the JavaScript in static/ plays it."""
