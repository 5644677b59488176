"""Django's sessions in the database, read with a prepared query."""

from datetime import timedelta

from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.utils import timezone

from marking.common.prepared import Prepared

#: A session that is used this near its end is renewed, so that none runs out during an exam.
_NEARLY_OVER = timedelta(days=1)

_session = Prepared(lambda key: Session.objects.filter(pk=key))


class SessionStore(db.SessionStore):
    def _get_session_from_db(self) -> Session | None:
        key = self.session_key or ""
        session = _session.first(key) if key.isascii() and key.isalnum() else None
        if session and session.expire_date > (now := timezone.now()):
            if session.expire_date < now + _NEARLY_OVER:
                self.modified = True
            return session
        self._session_key = None
        return None
