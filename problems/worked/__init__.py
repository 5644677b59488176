"""A worked solution, set out line by line."""
