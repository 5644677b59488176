"""What staff do to an assignment: setting it, giving more time and releasing it."""
