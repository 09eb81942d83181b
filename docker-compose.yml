# Set POSTGRES_PASSWORD in .env first. See docs/deployment.md.
x-radhaz: &radhaz
  build: .
  init: true
  restart: unless-stopped
  environment:
    DATABASE_URL: postgres://radhaz@db/radhaz
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    RADHAZ_SECRET_KEY: ${RADHAZ_SECRET_KEY:-}
    RADHAZ_API_RATE: ${RADHAZ_API_RATE:-}
    RADHAZ_TILE_URL:  # passed on only if it is set, since an empty one turns the imagery off
    RADHAZ_RENDER_MEMORY_MB: ${RADHAZ_RENDER_MEMORY_MB:-}
    RADHAZ_DEBUG: ${RADHAZ_DEBUG:-false}
    RADHAZ_ALLOWED_HOSTS: ${RADHAZ_ALLOWED_HOSTS:-}
    RADHAZ_HTTPS: ${RADHAZ_HTTPS:-false}
    RADHAZ_BASE_URL: ${RADHAZ_BASE_URL:-}
    RADHAZ_EMAIL_URL: ${RADHAZ_EMAIL_URL:-}
    RADHAZ_EMAIL_FROM: ${RADHAZ_EMAIL_FROM:-}
    TZ: ${TZ:-UTC}
  volumes:
    - data:/data # the generated secret key
  depends_on:
    db:
      condition: service_healthy

services:
  db:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: radhaz
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=radhaz"]
      interval: 5s
      retries: 20

  web: # its health check is in the Dockerfile
    <<: *radhaz
    ports:
      - 127.0.0.1:8000:8000

  worker: # beside the one that web runs itself
    <<: *radhaz
    command: ["radhaz", "worker"]
    healthcheck:
      test: ["CMD", "radhaz", "migrate", "--check"]
      interval: 60s
      start_period: 60s

volumes:
  data:
  database:
