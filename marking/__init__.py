"""The marker, the site and the `stepmark` command."""

from checks import old_paths

old_paths.install(__name__)
