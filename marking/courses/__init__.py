"""People, courses and who belongs to which."""
