"""The web server and worker that `stepmark serve` runs, which need no other service."""
