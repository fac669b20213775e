# docker compose up                                     the service, with SQLite in a volume
# docker compose --profile postgres up replica worker   the service on PostgreSQL, with workers
#
# The port is published on this machine's loopback only, so no key is needed. To serve the network, set
# API_KEYS, and change the two lines marked "loopback only".

x-trialbounds: &trialbounds
  build: .
  restart: unless-stopped
  # Longer than the compute limit, so that requests under way can finish.
  stop_grace_period: ${STOP_GRACE_PERIOD:-40s}

# A setting that is empty has its default: see docs/operations.md.
x-jobs: &jobs
  LOG_LEVEL: ${LOG_LEVEL:-}
  JOB_THREADS: ${JOB_THREADS:-}
  JOB_LEASE_SECONDS: ${JOB_LEASE_SECONDS:-}

x-http: &http
  <<: *jobs
  HOST: 0.0.0.0
  PORT: "3000"
  API_KEYS: ${API_KEYS:-}
  # A container must listen beyond its own loopback. Keys, when set, are required all the same.
  ALLOW_OPEN_ACCESS: "true" # loopback only; otherwise 'false'
  CORS_ORIGINS: ${CORS_ORIGINS:-}
  BASE_URL: ${BASE_URL:-}
  TRUST_PROXY: ${TRUST_PROXY:-}
  THREADS: ${THREADS:-}
  CACHE_MB: ${CACHE_MB:-}
  COMPUTE_LIMIT_MS: ${COMPUTE_LIMIT_MS:-}
  QUEUE_LIMIT: ${QUEUE_LIMIT:-}
  RATE_LIMIT: ${RATE_LIMIT:-}
  JOB_LIMIT: ${JOB_LIMIT:-}

x-postgres: &postgres
  DATABASE_URL: postgres://trialbounds@postgres/trialbounds
  PGPASSWORD: &password ${POSTGRES_PASSWORD:-trialbounds}

services:
  trialbounds:
    <<: *trialbounds
    environment:
      <<: *http
      DATABASE_URL: sqlite:/data/trialbounds.db
    ports: &ports
      - 127.0.0.1:${PORT:-3000}:3000 # loopback only; otherwise without the address
    volumes:
      - data:/data

  replica:
    <<: *trialbounds
    profiles: [postgres]
    depends_on: &database
      postgres:
        condition: service_healthy
    environment:
      <<: [*http, *postgres]
      JOB_THREADS: "0"
    ports: *ports

  worker:
    <<: *trialbounds
    profiles: [postgres]
    depends_on: *database
    command: [worker]
    environment:
      <<: [*jobs, *postgres]
      # The image's health check asks for /health on this port, inside the container.
      HOST: 127.0.0.1
      WORKER_HEALTH_PORT: "3000"
    deploy:
      replicas: 2

  # Publishes no port.
  postgres:
    image: postgres:15
    profiles: [postgres]
    restart: unless-stopped
    environment:
      POSTGRES_USER: trialbounds
      POSTGRES_PASSWORD: *password
    healthcheck:
      # Over TCP, which the server does not offer while it is first being set up.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=trialbounds]
      interval: 2s
      retries: 30
    volumes:
      - postgres:/var/lib/postgresql/data

volumes:
  data:
  postgres:
