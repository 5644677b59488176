"""The marker: a pure function from a solved problem and typed answers to marks."""
