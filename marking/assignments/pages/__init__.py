"""The data that the assignments' templates show."""
