"""The problem editor. It is here, not in `problems`, because it runs the marker."""
