"""Deletes batches and idempotency keys once they are a day old."""

from django.utils import timezone

from marking.api.models import KEPT_FOR, Batch, IdempotencyKey


def forget_old() -> None:
    for model in (Batch, IdempotencyKey):
        model.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()
