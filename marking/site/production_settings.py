"""Settings for production: a TLS proxy, PostgreSQL and Redis, with no data on this disk."""

from marking.common import environment
from marking.site import production
from marking.site.monitoring import logs
from marking.site.web import static_files

with production.refusing_to_start():
    production.check_environment()

    from marking.site.settings import *  # noqa: F403

    STEPMARK_URL = production.public_address()
    LOGGING = logs.config(as_json=True, level=environment.log_level("INFO"))
    STEPMARK_PROXIES = environment.count("STEPMARK_PROXIES", 1)

# Loopback is for a proxy that does not pass the host on. No link is made from a request's host.
ALLOWED_HOSTS = [production.host_of(STEPMARK_URL), *production.LOOPBACK]
CSRF_TRUSTED_ORIGINS = [STEPMARK_URL]

STATIC_URL = f"static/{static_files.fingerprint()}/"
STORAGES = {"staticfiles": {"BACKEND": "marking.site.web.static_files.KnownAddresses"}}
# Every address has the fingerprint in it, so browsers may keep every file for good.
WHITENOISE_IMMUTABLE_FILE_TEST = "."
# Without `collectstatic`, the files are served uncompressed from where they are installed.
if (_compressed := static_files.compressed_folder()).is_dir():
    STATIC_ROOT, WHITENOISE_USE_FINDERS = _compressed, False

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
