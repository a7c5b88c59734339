# PostgreSQL and one server. The two passwords come from the environment or from .env: see docs/operations.md.
name: eventledger

services:
  database:
    image: postgres:15
    user: postgres
    restart: unless-stopped
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
      LEDGER_PASSWORD: ${LEDGER_PASSWORD:?Set it in .env}
      POSTGRES_INITDB_ARGS: --data-checksums
    configs:
      - source: role
        target: /docker-entrypoint-initdb.d/role.sql
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which opens only once the role has been made.
      test: [CMD, pg_isready, --host, 127.0.0.1]
      interval: 5s
      retries: 12
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  server:
    build: .
    restart: unless-stopped
    # The server gives its requests 30 s to finish. Docker would kill it after 10.
    stop_grace_period: 40s
    depends_on:
      database:
        condition: service_healthy
    environment:
      EVENTLEDGER_LEDGER: postgresql://eventledger@database:5432/eventledger?ledger=${LEDGER_NAME:-main}
      PGPASSWORD: ${LEDGER_PASSWORD:?Set it in .env}
    ports:
      - 127.0.0.1:5080:8080
    volumes:
      - keys:/var/lib/eventledger
    read_only: true
    # Uploads and downloads wait here.
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

configs:
  # The server's role owns its database and is no superuser.
  role:
    content: |
      \getenv password LEDGER_PASSWORD
      CREATE ROLE eventledger LOGIN PASSWORD :'password';
      CREATE DATABASE eventledger OWNER eventledger;

volumes:
  database:
  keys:
