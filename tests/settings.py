import os
import tempfile

os.environ["DEMARC_HOME"] = tempfile.mkdtemp(prefix="demarc-tests-")

from demarc.config.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
DEMARC_MAIL_ENABLED = True
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"}}
MFA_TOTP_TOLERANCE = 1
WHITENOISE_AUTOREFRESH = True
CELERY_BROKER_URL, CELERY_BROKER_TRANSPORT = "memory://", None
CELERY_TASK_ALWAYS_EAGER = True
CELERY_TASK_EAGER_PROPAGATES = True
