"""Settings. All that an operator may change comes from the environment: see docs/running.md."""

from typing import Any

import environ

from demarc.config import home, theme

env = environ.Env()

DEMARC_DEMO = env.bool("DEMARC_DEMO", default=False)
DEMARC_HOME = home.data_folder(demo=DEMARC_DEMO)
DEMARC_URL = env.str("DEMARC_URL", default="http://127.0.0.1:8000").rstrip("/")
# For drills: a file holding an ISO instant, which every process then takes as the time.
DEMARC_CLOCK_FILE = env.str("DEMARC_CLOCK_FILE", default="")
# Work that has not finished this long after it was sent to a worker is sent again.
DEMARC_RESEND_SECONDS = env.int("DEMARC_RESEND_SECONDS", default=300)

SECRET_KEY = env.str("DEMARC_SECRET_KEY", default="") or home.secret_key(DEMARC_HOME)
DEBUG = False
ALLOWED_HOSTS = env.list("DEMARC_HOSTS", default=["127.0.0.1", "localhost"])

INSTALLED_APPS = [
    "unfold.apps.BasicAppConfig",
    "unfold.contrib.simple_history",
    "demarc.config.apps.BackOfficeConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "simple_history",
    "demarc.core",
    "demarc.tariffs",
    "demarc.accounts",
    "demarc.usage",
    "demarc.billing",
    "demarc.orders",
    "demarc.disputes",
    "demarc.notices",
    "demarc.operations",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
]

ROOT_URLCONF = "demarc.config.urls"
WSGI_APPLICATION = "demarc.config.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [home.PACKAGE / "templates"],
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

DATABASES: dict[str, dict[str, Any]] = {
    "default": env.db_url_config(env.str("DATABASE_URL"))
    if env.str("DATABASE_URL", default="")
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": DEMARC_HOME / "demarc.sqlite3"}
}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["OPTIONS"] = {
        # Taking the write lock at BEGIN is what stands in for row locks on SQLite.
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
DATABASES["default"].update(CONN_MAX_AGE=60, CONN_HEALTH_CHECKS=True)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 10},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "admin:login"
LOGIN_REDIRECT_URL = "/"

LANGUAGE_CODE = "en-us"
USE_I18N = False
USE_TZ = True
TIME_ZONE = env.str("DEMARC_TIME_ZONE", default="America/Chicago")
FORMAT_MODULE_PATH = "demarc.config.formats"

STATIC_URL = "/static/"
STATICFILES_DIRS = [home.PACKAGE / "static"]
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT = DEMARC_HOME / "files"

# With no mail server, mail waits in the outbox: the day a bill was sent is legal evidence, so
# nothing may pretend to have sent it. Only the demo, which mails nobody, writes to a folder.
DEMARC_MAIL_ENABLED = DEMARC_DEMO or bool(env.str("EMAIL_URL", default=""))
if DEMARC_DEMO:
    EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
    EMAIL_FILE_PATH = DEMARC_HOME / "mail"
elif DEMARC_MAIL_ENABLED:
    vars().update(env.email_url("EMAIL_URL"))
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = env.str("DEMARC_MAIL_FROM", default="demarc@localhost")

REDIS_URL = env.str("REDIS_URL", default="")
if REDIS_URL:
    CELERY_BROKER_URL = REDIS_URL
else:
    _queue = DEMARC_HOME / "queue"
    _queue.mkdir(exist_ok=True)
    CELERY_BROKER_URL = "filesystem://"
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": str(_queue),
        "data_folder_out": str(_queue),
        "control_folder": str(DEMARC_HOME / "queue-control"),
        "polling_interval": 0.2,
    }
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BEAT_SCHEDULE_FILENAME = str(DEMARC_HOME / "beat-schedule")
CELERY_BEAT_SCHEDULE = {
    "tick": {
        "task": "demarc.operations.tasks.tick",
        "schedule": env.float("DEMARC_TICK_SECONDS", default=30),
        "options": {"expires": 60},
    },
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"console": {"class": "logging.StreamHandler"}},
    "root": {"handlers": ["console"], "level": env.str("DEMARC_LOG_LEVEL", default="WARNING")},
}

SIMPLE_HISTORY_REVERT_DISABLED = True
UNFOLD = theme.UNFOLD
