"""Settings for every process. What differs between installations comes from the environment."""

from importlib.metadata import distribution
from pathlib import Path
from urllib.parse import quote

from csp.constants import NONE, SELF

from marking.common import environment, queues, sso_settings
from marking.site.monitoring import logs

BASE_DIR = Path(__file__).resolve().parents[2]
STEPMARK_DATA = environment.data_folder()
if environment.needs_data_folder():
    environment.create_data_folder()
#: True only in `demo_settings`, which `stepmark serve --demo` selects.
STEPMARK_DEMO = False
#: The public address, with no slash at the end. Only production has one.
STEPMARK_URL = ""
#: How many proxies of our own stand in front, each adding to X-Forwarded-For.
STEPMARK_PROXIES = environment.count("STEPMARK_PROXIES", 0)

DEBUG = False
SECRET_KEY = environment.secret_key(STEPMARK_DATA)
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]"]

INSTALLED_APPS = [
    "marking.site",
    "marking.api",
    "marking.lti",
    "marking.records",
    "marking.gradebook",
    "marking.printing",
    "marking.assignments",
    "marking.courses",
    "problems",
    "marking.courses.admin_site.AdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
]

MIDDLEWARE = [
    "marking.site.monitoring.request_log.log_requests",
    "django.middleware.security.SecurityMiddleware",
    # These come before anything that may answer by itself, so every response has their headers.
    "csp.middleware.CSPMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "marking.site.web.middleware.guard",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "marking.courses.accounts.passwords.remember_browser",
    "marking.lti.launch.framing.let_the_lms_frame",
]

ROOT_URLCONF = "marking.site.urls"
WSGI_APPLICATION = "marking.site.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["marking.site.templatetags.stepmark"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "marking.courses.access.ways_to_sign_in",
            ],
        },
    },
]

DATABASES = {"default": environment.database(STEPMARK_DATA)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "courses.User"
AUTHENTICATION_BACKENDS = ["marking.courses.access.CourseBackend"]
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
STEPMARK_SSO = sso_settings.provider()
STEPMARK_PASSWORDS = sso_settings.passwords_are_on()
PASSWORD_HASHERS = ["marking.courses.accounts.passwords.Hasher"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]

_mail = environment.mail_server()
STEPMARK_MAIL = bool(_mail.host)
EMAIL_HOST, EMAIL_PORT = _mail.host, _mail.port
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = _mail.user, _mail.password
EMAIL_USE_TLS, EMAIL_USE_SSL = _mail.scheme == "smtp+tls", _mail.scheme == "smtps"
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = _mail.sender

# The preview of a class list may ask a question about every student.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000

SESSION_ENGINE = "marking.site.web.sessions"
# Browsers share cookies between the ports of a host, so the names are our own.
SESSION_COOKIE_NAME = "stepmark_session"
CSRF_COOKIE_NAME = "stepmark_csrf"

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    },
}

LANGUAGE_CODE = "en-gb"
# Nothing is translated, and every link and number on a page would ask which language it is in.
USE_I18N = False
TIME_ZONE = "UTC"
USE_TZ = True

STATIC_URL = "static/"
# The fonts stay in the packages that ship them, which are slow to import.
STATICFILES_DIRS = [
    ("fonts/maths", distribution("ziamath").locate_file("ziamath/fonts")),
    (
        "fonts/text",
        distribution("font-source-serif-pro").locate_file("font_source_serif_pro/files"),
    ),
]
# Served from where they are installed, so `collectstatic` is needed only to compress them.
WHITENOISE_USE_FINDERS = True
WHITENOISE_MIMETYPES = {".ttf": "font/ttf"}

LOGGING = logs.config(as_json=False, level=environment.log_level("WARNING"))
STEPMARK_METRICS_TOKEN = environment.given("STEPMARK_METRICS_TOKEN")

REDIS_URL = environment.redis_url()
STEPMARK_QUEUE_FILE = "" if REDIS_URL else str(STEPMARK_DATA / "queue.sqlite3")
if REDIS_URL:
    CELERY_BROKER_URL = REDIS_URL
    # A student waits while a task is sent. If the broker is down, the sweep sends it later.
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "max_retries": 0,
        # The database records what waits, so acknowledgements are not needed. And each one that
        # Redis missed would fill one of the worker's prefetch slots for good, until it took no more
        # tasks.
        "ack_emulation": False,
        "queue_order_strategy": "sorted",
        "socket_connect_timeout": 1,
        "socket_timeout": 1,
    }
else:
    CELERY_BROKER_URL = f"sqla+sqlite:///{quote(STEPMARK_QUEUE_FILE)}"
CELERY_TASK_DEFAULT_QUEUE = queues.LIVE
CELERY_TASK_QUEUES = {name: {"exchange": name, "routing_key": name} for name in queues.QUEUES}
# Celery finds each app's `tasks` module by itself.
CELERY_IMPORTS = ["marking.assignments.sweep", "marking.gradebook.regrades.tasks"]
CELERY_TASK_ROUTES = [queues.route]
# This scheduler keeps no file.
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"
CELERY_BEAT_SCHEDULE = {
    "housekeeping": {
        "task": "marking.site.tasks.keep_house",
        "schedule": queues.HOUSEKEEPING_SECONDS,
        "options": {"expires": queues.HOUSEKEEPING_SECONDS},
    }
}
CELERY_TASK_PUBLISH_RETRY = False
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
# Otherwise Celery connects to the database anew for each task, which costs more than marking.
CELERY_DB_REUSE_MAX = 10_000
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
