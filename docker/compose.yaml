# One server for this machine alone: docker compose -f docker/compose.yaml up --build
# Its console is at http://localhost:8080/.
name: prefixd

services:
  prefixd:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    volumes:
      - data:/data
    environment:
      # Acceptable only while the ports below are published on loopback.
      PREFIXD_INSECURE: 'true'
      PREFIXD_HTTP: 0.0.0.0:8080
      # Inside a container the server cannot tell that its port is published on loopback.
      PREFIXD_HTTP_HOSTS: localhost
      PREFIXD_METRICS: 0.0.0.0:9464
    ports:
      - '127.0.0.1:8080:8080'
      - '127.0.0.1:9464:9464'
      - '127.0.0.1:50051:50051'
    restart: unless-stopped
    cap_drop:
      - ALL
    mem_limit: 1g
    security_opt:
      - no-new-privileges:true
    stop_grace_period: 15s

volumes:
  data:
