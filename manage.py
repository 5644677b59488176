#!/usr/bin/env python
"""Django's commands. `stepmark` passes on those that it does not know."""

import os
import sys

from django.core.management import execute_from_command_line

from checks.errors import InputError

if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "marking.site.settings")
    try:
        execute_from_command_line(sys.argv)
    except InputError as error:
        sys.exit(str(error))
