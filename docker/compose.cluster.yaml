# Three nodes on this machine, to try a cluster out:
#   docker compose -f docker/compose.cluster.yaml up --build
#   ./prefixd cluster status --server 127.0.0.1:50061,127.0.0.1:50062,127.0.0.1:50063
x-environment: &environment
  PREFIXD_PEERS: n1=n1:50052,n2=n2:50052,n3=n3:50052
  # Acceptable only while clients are published on loopback, and peers not at all.
  PREFIXD_INSECURE: 'true'

x-node: &node
  build:
    context: ..
    dockerfile: docker/Dockerfile
  restart: unless-stopped
  cap_drop:
    - ALL
  mem_limit: 1g
  security_opt:
    - no-new-privileges:true
  stop_grace_period: 15s

name: prefixd-cluster

services:
  n1:
    volumes:
      - n1:/data
    environment:
      <<: *environment
      PREFIXD_NODE_ID: n1
    ports:
      - '127.0.0.1:50061:50051'
    <<: *node
  n2:
    volumes:
      - n2:/data
    environment:
      <<: *environment
      PREFIXD_NODE_ID: n2
    ports:
      - '127.0.0.1:50062:50051'
    <<: *node
  n3:
    volumes:
      - n3:/data
    environment:
      <<: *environment
      PREFIXD_NODE_ID: n3
    ports:
      - '127.0.0.1:50063:50051'
    <<: *node

volumes:
  n1:
  n2:
  n3:
