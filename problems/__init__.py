"""Problem files and their variants, with their figures, worked solutions and papers."""

from checks import old_paths

old_paths.install(__name__)
