"""How each kind of step is read and marked."""
