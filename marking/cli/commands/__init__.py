"""One module for each `stepmark` command, with a `run(options)`."""
