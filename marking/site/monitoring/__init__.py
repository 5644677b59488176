"""Health checks, logs, metrics and the status page."""
