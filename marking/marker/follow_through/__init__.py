"""Working a step out again from the student's own earlier answers."""
