"""Running the marker in a process of its own, capped in time and memory."""
