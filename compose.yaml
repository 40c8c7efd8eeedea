# Set POSTGRES_PASSWORD, DEMARC_SECRET_KEY and DEMARC_URL in a `.env` file beside this one.
x-demarc: &demarc
  build: .
  restart: unless-stopped
  volumes: ["data:/data"]
  environment:
    DATABASE_URL: postgresql://demarc:${POSTGRES_PASSWORD:?}@postgres/demarc
    REDIS_URL: redis://redis/0
    DEMARC_SECRET_KEY: ${DEMARC_SECRET_KEY:?}
    DEMARC_URL: ${DEMARC_URL:?}
    DEMARC_MAIL_FROM: ${DEMARC_MAIL_FROM:-demarc@localhost}
    EMAIL_URL: ${EMAIL_URL:-}
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_started}

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: demarc
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, demarc]
      interval: 5s
  redis:
    image: redis:7
    restart: unless-stopped
  migrate:
    <<: *demarc
    command: demarc migrate
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}
  web:
    <<: *demarc
    ports: ["127.0.0.1:8000:8000"]
  worker:
    <<: *demarc
    command: celery --app demarc.config worker --pool threads --concurrency 2
  beat:
    <<: *demarc
    command: celery --app demarc.config beat

volumes:
  data:
  postgres:
