from datetime import timedelta

import pytest
from django.conf import settings
from django.contrib.sessions.models import Session
from django.utils import timezone


@pytest.mark.parametrize(("hours_left", "days_after"), [(1, 14), (48, 2)])
def test_a_session_in_use_is_renewed_only_on_its_last_day(admin_client, hours_left, days_after):
    Session.objects.update(expire_date=timezone.now() + timedelta(hours=hours_left))
    response = admin_client.get("/")
    left = Session.objects.get().expire_date - timezone.now()
    assert round(left / timedelta(days=1)) == days_after
    assert (settings.SESSION_COOKIE_NAME in response.cookies) == (days_after == 14)
