"""Problem files and their variants, with their figures, worked solutions and papers."""

import checks  # noqa: F401  (installs the old import paths)
