apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: prefixd
spec:
  # Changing this adds or removes no member. docs/reference/containers.md has the steps.
  replicas: 3
  serviceName: prefixd-peers
  # The first start needs all three at once. In order, the first pod would never become ready.
  podManagementPolicy: Parallel
  # A new pod has a new address. It may serve its old data, and so be ready, while its peers' DNS
  # caches still hold the former one. An update must not stop the next pod meanwhile.
  minReadySeconds: 90
  template:
    spec:
      automountServiceAccountToken: false
      # These would arrive as PREFIXD_ variables, which prefixd reads as flags.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 15
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      affinity:
        podAntiAffinity:
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: kubernetes.io/hostname
                labelSelector:
                  matchLabels:
                    app.kubernetes.io/name: prefixd
      containers:
        - name: prefixd
          image: prefixd
          env:
            - name: PREFIXD_NODE_ID
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: PREFIXD_PEERS
              value: "prefixd-0=prefixd-0.prefixd-peers:50052,\
                prefixd-1=prefixd-1.prefixd-peers:50052,\
                prefixd-2=prefixd-2.prefixd-peers:50052"
            # A pod's own name may not resolve yet when it starts.
            - name: PREFIXD_PEER_LISTEN
              value: 0.0.0.0:50052
            - name: PREFIXD_PEER_CA
              value: /secrets/peers/ca.crt
            - name: PREFIXD_PEER_CERT
              value: /secrets/peers/tls.crt
            - name: PREFIXD_PEER_KEY
              value: /secrets/peers/tls.key
            - name: PREFIXD_TLS_CERT
              value: /secrets/tls/tls.crt
            - name: PREFIXD_TLS_KEY
              value: /secrets/tls/tls.key
            # Only for commands that run in the pod.
            - name: PREFIXD_TLS_CA
              value: /secrets/tls/ca.crt
            - name: PREFIXD_TOKENS
              value: /secrets/tokens/tokens
            # Not the volume's root, which may hold lost+found.
            - name: PREFIXD_DATA
              value: /data/node
            - name: PREFIXD_HTTP
              value: 0.0.0.0:8080
            - name: PREFIXD_METRICS
              value: 0.0.0.0:9464
            - name: PREFIXD_INSECURE_METRICS
              value: 'true'
            - name: PREFIXD_LOG_FORMAT
              value: json
          ports:
            - name: grpc
              containerPort: 50051
            - name: peers
              containerPort: 50052
            - name: https
              containerPort: 8080
            - name: metrics
              containerPort: 9464
          # Over HTTP, since the kubelet's gRPC probe speaks no TLS.
          startupProbe:
            httpGet: &live
              scheme: HTTPS
              port: https
              path: /livez
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 60
          livenessProbe:
            httpGet: *live
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet:
              scheme: HTTPS
              port: https
              path: /healthz
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 2
          resources:
            requests:
              cpu: '1'
              memory: 2Gi
            limits:
              memory: 2Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop:
                - ALL
          volumeMounts:
            - name: data
              mountPath: /data
            # Netty unpacks its native libraries here.
            - name: tmp
              mountPath: /tmp
            - name: peers
              mountPath: /secrets/peers
            - name: tls
              mountPath: /secrets/tls
            - name: tokens
              mountPath: /secrets/tokens
      volumes:
        - name: tmp
          emptyDir: {}
        - name: peers
          secret:
            secretName: prefixd-peers
        - name: tls
          secret:
            secretName: prefixd-tls
        - name: tokens
          secret:
            secretName: prefixd-tokens
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes:
          - ReadWriteOnce
        resources:
          requests:
            storage: 10Gi
