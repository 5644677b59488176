"""The problem editor. It is here, not in `problems`, because it tries answers on the marker."""
