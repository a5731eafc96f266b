# Writes need two of the three nodes.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: prefixd
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: prefixd
