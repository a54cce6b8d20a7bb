# docker compose up --build --scale worker=2
services:
  redis:
    image: redis:7-alpine
    command: ["redis-server", "--appendonly", "yes", "--appendfsync", "always", "--save", ""]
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
      environment:
        HICATS_REDIS_URL: redis://redis:6379/0
      depends_on:
        redis:
          condition: service_healthy
      init: true
      restart: unless-stopped
    command: ["api", "--host", "0.0.0.0", "--port", "8000"]
    ports:
      # There is no login, so only this machine is let in.
      - "127.0.0.1:${HICATS_PORT:-8000}:8000"
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s

  worker:
    <<: *hicats
    command: ["worker"]
    volumes:
      # Compiled kernels, shared by the workers and kept across restarts.
      - kernels:/home/hicats/.cache

volumes:
  runs:
  kernels:
