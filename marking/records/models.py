"""This app's one model is defined in `marking.audit`, where the lower apps can reach it."""

from marking.audit.models import Change

__all__ = ["Change"]
