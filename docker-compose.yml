# HICATS_PLANNER_TOKENS=... docker compose up --build --scale worker=2
services:
  redis:
    image: redis:7-alpine
    # At the memory limit new runs are refused, and nothing is evicted.
    command: ["redis-server", "--appendonly", "yes", "--appendfsync", "always", "--save", "",
              "--maxmemory", "${HICATS_MAX_MEMORY:-2gb}", "--maxmemory-policy", "noeviction"]
    volumes:
      - runs:/data
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 2s
      retries: 30
    restart: unless-stopped

  api:
    <<: &hicats
      build: .
      depends_on:
        redis:
          condition: service_healthy
      init: true
      restart: unless-stopped
    command: ["api", "--host", "0.0.0.0", "--port", "8000"]
    environment:
      HICATS_REDIS_URL: &redis redis://redis:6379/0
      HICATS_PLANNER_TOKENS: ${HICATS_PLANNER_TOKENS:?make one with openssl rand -hex 32}
      # These are passed on where they are set.
      HICATS_VIEWER_TOKENS:
      HICATS_FLOOR_TOKENS:
      HICATS_MAX_QUEUED_RUNS:
      HICATS_MAX_TIME_LIMIT:
      HICATS_MAX_STREAMS:
      HICATS_TRUSTED_PROXIES:
      HICATS_DELETE_AFTER_DAYS:
    ports:
      # HICATS_HOST=0.0.0.0 lets other machines in.
      - "${HICATS_HOST:-127.0.0.1}:${HICATS_PORT:-8000}:8000"
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s

  worker:
    <<: *hicats
    command: ["worker"]
    environment:
      HICATS_REDIS_URL: *redis
      HICATS_THREADS:
    volumes:
      # The rarer kernels, which the image lacks: shared by the workers, and kept across restarts.
      - kernels:/home/hicats/.cache

volumes:
  runs:
  kernels:
