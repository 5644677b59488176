"""The `site` app's tables.

Two are defined in `common/models.py`, where lower layers can use them.
"""

from datetime import timedelta

from django.db import models
from django.db.models.functions import Now

from marking.common.models import Allowance, Heartbeat

__all__ = ["Allowance", "Chore", "Heartbeat"]


class Chore(models.Model):
    """A periodic job that every worker offers to do, but only one needs to."""

    name = models.CharField(max_length=40, primary_key=True)
    claimed_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name

    @classmethod
    def claim(cls, name: str, interval: timedelta) -> bool:
        """Claims the chore for this interval. Only one caller in each interval gets True.

        It uses the database's clock, and still works if that clock is put back.
        """
        chore = cls.objects.filter(name=name)
        due = chore.exclude(claimed_at__range=(Now() - interval, Now() + interval))
        if due.update(claimed_at=Now()):
            return True
        return cls.objects.get_or_create(name=name, defaults={"claimed_at": Now()})[1]
