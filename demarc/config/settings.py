"""Settings. All that an operator may change comes from the environment: see docs/running.md."""

from typing import Any
from urllib.parse import urlsplit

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
ALLOWED_HOSTS = env.list(
    "DEMARC_HOSTS", default=[urlsplit(DEMARC_URL).hostname, "127.0.0.1", "localhost"]
)

# An https address turns on all that belongs with it. TLS ends at a proxy, which must set
# X-Forwarded-Proto and add the client's address to X-Forwarded-For.
if DEMARC_URL.startswith("https://"):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = ["^health/"]
    SECURE_HSTS_SECONDS = 365 * 86_400
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    CSRF_TRUSTED_ORIGINS = [DEMARC_URL]
    ALLAUTH_TRUSTED_PROXY_COUNT = env.int("DEMARC_PROXIES", default=1)
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "script-src": ["'self'"],
        "style-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000

INSTALLED_APPS = [
    "unfold.apps.BasicAppConfig",
    "unfold.contrib.simple_history",
    "demarc.config.apps.BackOfficeConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "csp",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "knox",
    "rest_framework",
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
    "csp.middleware.CSPMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "demarc.accounts.signing_in.require_mfa",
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
                "demarc.accounts.signing_in.company",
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
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "account_login"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
ACCOUNT_ADAPTER = "demarc.accounts.signing_in.Adapter"
ACCOUNT_LOGIN_METHODS = {"username", "email"}
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_SESSION_REMEMBER = False
MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_TOTP_ISSUER = "Demarc"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["knox.auth.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": ["demarc.core.api.listing.Filters"],
    "DEFAULT_PAGINATION_CLASS": "demarc.core.api.listing.Pages",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_THROTTLE_CLASSES": ["rest_framework.throttling.UserRateThrottle"],
    "DEFAULT_THROTTLE_RATES": {"user": env.str("DEMARC_API_RATE", default="600/min")},
    "EXCEPTION_HANDLER": "demarc.core.api.errors.handle",
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Demarc",
    "VERSION": "1",
    "DESCRIPTION": "Send `Authorization: Token <token>`. Amounts are strings of dollars.",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "/static/demarc/icon.svg",
    "SWAGGER_UI_SETTINGS": {"docExpansion": "none", "validatorUrl": None},
    # Choices are listed where they are used, since many share the name `status` or `kind`.
    "POSTPROCESSING_HOOKS": [],
}

LANGUAGE_CODE = "en-us"
USE_I18N = False
USE_TZ = True
TIME_ZONE = env.str("DEMARC_TIME_ZONE", default="America/Chicago")
FORMAT_MODULE_PATH = "demarc.config.formats"

STATIC_URL = "/static/"
STATICFILES_DIRS = [home.PACKAGE / "static"]
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT = DEMARC_HOME / "files"
STORAGES: dict[str, dict[str, object]] = {
    "default": {"BACKEND": "demarc.core.storage.DurableStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
if env.str("DEMARC_S3_BUCKET", default="") and not DEMARC_DEMO:
    STORAGES["default"] = {
        "BACKEND": "storages.backends.s3.S3Storage",
        "OPTIONS": {
            "bucket_name": env.str("DEMARC_S3_BUCKET"),
            "endpoint_url": env.str("DEMARC_S3_ENDPOINT", default="") or None,
            "max_memory_size": 2**25,
        },
    }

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
    CACHES = {
        "default": {"BACKEND": "django.core.cache.backends.redis.RedisCache", "LOCATION": REDIS_URL}
    }
else:
    # Sign-in limits and throttles count here, so every web process must share it.
    _files = "django.core.cache.backends.filebased.FileBasedCache"
    CACHES = {"default": {"BACKEND": _files, "LOCATION": str(DEMARC_HOME / "cache")}}
    _queue = DEMARC_HOME / "queue"
    _queue.mkdir(exist_ok=True)
    CELERY_BROKER_TRANSPORT = "demarc.config.broker:Transport"
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": str(_queue),
        "data_folder_out": str(_queue),
        "polling_interval": 0.2,
    }
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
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
    "formatters": {"json": {"()": "demarc.config.logs.JsonLines"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "json"}},
    "loggers": {"kombu.connection": {"level": "ERROR"}},
    "root": {"handlers": ["console"], "level": env.str("DEMARC_LOG_LEVEL", default="WARNING")},
}

SIMPLE_HISTORY_REVERT_DISABLED = True
UNFOLD = theme.UNFOLD
