# Put POSTGRES_PASSWORD in .env first. docs/operations.md has the steps.
services:
  catchword:
    build: .
    environment:
      DATABASE_URL: postgres://catchword@database/catchword
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      - files:/data
    depends_on:
      database:
        condition: service_healthy
    restart: unless-stopped
    stop_grace_period: 30s

  database:
    image: postgres:17
    command: postgres -c shared_buffers=1GB -c max_wal_size=8GB
    shm_size: 1gb
    environment:
      POSTGRES_USER: catchword
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=catchword]
      interval: 5s
      retries: 12
    restart: unless-stopped

volumes:
  files:
  database:
