apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: cavactors
spec:
  serviceName: cavactors-nodes
  replicas: 3
  # Nodes find each other through the store, in any order.
  podManagementPolicy: Parallel
  # A new release may not fit the running nodes, so an upgrade stops them all first. See docs/deploy.md.
  updateStrategy:
    type: OnDelete
    # Removes what Kubernetes gave a StatefulSet of release 0.1 by default, which OnDelete does not allow.
    rollingUpdate: null
  selector:
    matchLabels:
      app: cavactors
  template:
    metadata:
      labels:
        app: cavactors
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile:
          type: RuntimeDefault
      # Losing the majority at once stops the cluster until its nodes restart.
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app: cavactors
      containers:
        - name: node
          image: cavactors
          args:
            - node
            - --store=$(STORE)
            - --host=0.0.0.0
            - --advertise=$(POD_NAME).cavactors-nodes
            - --threads=2
            - --tls-cert=/tls/tls.crt
            - --tls-key=/tls/tls.key
            - --tls-ca=/tls/ca.crt
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef: { fieldPath: metadata.name }
            - name: STORE
              valueFrom:
                secretKeyRef: { name: cavactors, key: store }
            - name: PGPASSWORD
              valueFrom:
                secretKeyRef: { name: cavactors, key: password }
            - name: CAVACTORS_TOKEN
              valueFrom:
                secretKeyRef: { name: cavactors, key: token }
            - name: CAVACTORS_READ_TOKEN
              valueFrom:
                secretKeyRef: { name: cavactors, key: read-token, optional: true }
          ports:
            - { name: cluster, containerPort: 8110 }
            - { name: api, containerPort: 8120 }
          startupProbe:
            httpGet: { path: /healthz, port: api, scheme: HTTPS }
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /healthz, port: api, scheme: HTTPS }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: api, scheme: HTTPS }
            periodSeconds: 5
            timeoutSeconds: 5
          # No CPU limit: throttling would delay heartbeats. --threads bounds the work instead.
          resources:
            requests: { cpu: "2", memory: 1Gi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - { name: tls, mountPath: /tls, readOnly: true }
            - { name: database-ca, mountPath: /database-ca, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: tls
          secret: { secretName: cavactors-tls, defaultMode: 0440 }
        # Not needed where a public authority has signed the database's certificate.
        - name: database-ca
          secret: { secretName: cavactors-database-ca, optional: true }
        - name: tmp
          emptyDir: {}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: cavactors
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app: cavactors
