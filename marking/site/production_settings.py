"""Behind a TLS proxy, on PostgreSQL and Redis. Nothing is kept on this machine's disk."""

from marking.common import environment
from marking.site import production
from marking.site.monitoring import logs
from marking.site.web import static_files

with production.refusing_to_start():
    production.check_environment()

    from marking.site.settings import *  # noqa: F403
    from marking.site.settings import MIDDLEWARE

    STEPMARK_URL = production.public_address()
    LOGGING = logs.config(as_json=True, level=environment.log_level("INFO"))
    STEPMARK_PROXIES = environment.count("STEPMARK_PROXIES", 1)

# Loopback is for a proxy that does not pass the host on. No link is made from a request's host.
ALLOWED_HOSTS = [production.host_of(STEPMARK_URL), *production.LOOPBACK]
CSRF_TRUSTED_ORIGINS = [STEPMARK_URL]

STATIC_URL = f"static/{static_files.edition()}/"
STORAGES = {"staticfiles": {"BACKEND": "marking.site.web.static_files.KnownAddresses"}}
MIDDLEWARE = [
    "marking.site.web.static_files.CachedAndCompressed" if name.startswith("whitenoise.") else name
    for name in MIDDLEWARE
]

if STEPMARK_PROXIES:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")

if STEPMARK_URL.startswith("https://"):
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    # The prefix stops the university's other hosts from setting these cookies for us.
    SESSION_COOKIE_NAME = "__Host-stepmark_session"
    CSRF_COOKIE_NAME = "__Host-stepmark_csrf"
    SECURE_SSL_REDIRECT = True
    SECURE_SSL_HOST = STEPMARK_URL.removeprefix("https://")
    SECURE_REDIRECT_EXEMPT = [f"^{name}$" for name in production.POLLED]
    SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
