"""Ready-made courses, and their people's ways through the HTTP client."""
