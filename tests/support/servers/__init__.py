"""Real processes on loopback: Stepmark's own, and those that it stands on."""
