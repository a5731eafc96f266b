# For clients. Its name resolves to every ready node, so that the SDK can spread its reads and find
# the leader. Behind one virtual address, a client's connection would stay on a single node.
apiVersion: v1
kind: Service
metadata:
  name: prefixd
spec:
  clusterIP: None
  ports:
    - name: grpc
      port: 50051
    - name: https
      port: 8080
---
# Gives each node its name. No node is ready until it has reached the others by theirs.
apiVersion: v1
kind: Service
metadata:
  name: prefixd-peers
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  ports:
    - name: peers
      port: 50052
    - name: metrics
      port: 9464
