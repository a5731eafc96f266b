# A cluster of three nodes. docs/reference/containers.md names the image and the secrets that it needs.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
labels:
  - pairs:
      app.kubernetes.io/name: prefixd
    includeSelectors: true
resources:
  - disruption-budget.yaml
  - services.yaml
  - statefulset.yaml
