"""The marker, the site and the `stepmark` command."""

import checks  # noqa: F401  (installs the old import paths)
