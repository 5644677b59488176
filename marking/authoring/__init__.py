"""The problem editor. It stands here, above `problems`, because it tries answers on the marker."""
