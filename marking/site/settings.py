"""Settings for every process. What differs between installations comes from the environment."""

from importlib.metadata import distribution
from pathlib import Path
from urllib.parse import quote

from csp.constants import NONE, SELF

from marking.site import environment

BASE_DIR = Path(__file__).resolve().parents[2]
STEPMARK_DATA = environment.create_data_folder()
#: True only in `demo_settings`, which `stepmark serve --demo` selects.
STEPMARK_DEMO = False

DEBUG = False
SECRET_KEY = environment.secret_key(STEPMARK_DATA)
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]"]

INSTALLED_APPS = [
    "marking.site",
    "marking.assignments",
    "marking.courses",
    "problems",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]

ROOT_URLCONF = "marking.site.urls"
WSGI_APPLICATION = "marking.site.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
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
PASSWORD_HASHERS = ["django.contrib.auth.hashers.Argon2PasswordHasher"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]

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
# Served from where they are installed, so there is no `collectstatic` step.
WHITENOISE_USE_FINDERS = True

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        # A wrong address, or a request that waits its turn, is no fault of the service.
        "django.request": {"level": "ERROR"},
        "django.security.DisallowedHost": {"level": "CRITICAL"},
        "waitress.queue": {"level": "ERROR"},
    },
}

REDIS_URL = environment.redis_url()
STEPMARK_QUEUE_FILE = "" if REDIS_URL else str(STEPMARK_DATA / "queue.sqlite3")
if REDIS_URL:
    CELERY_BROKER_URL = REDIS_URL
    # A student waits while a task is sent. If the broker is down, the sweep sends it later.
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "max_retries": 0,
        "socket_connect_timeout": 1,
        "socket_timeout": 1,
    }
else:
    CELERY_BROKER_URL = f"sqla+sqlite:///{quote(STEPMARK_QUEUE_FILE)}"
# Not Celery's default name: a worker discards the tasks of any application that shares its queue.
CELERY_TASK_DEFAULT_QUEUE = "stepmark"
CELERY_TASK_PUBLISH_RETRY = False
CELERY_TASK_IGNORE_RESULT = True
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
