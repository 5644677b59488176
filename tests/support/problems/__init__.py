"""Small problems, and ways to mark and read them, with no database."""
