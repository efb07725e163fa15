apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: bitrade-data
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests:
      storage: 10Gi
---
apiVersion: v1
kind: Service
metadata:
  name: bitrade-coordinator
spec:
  selector:
    app.kubernetes.io/name: bitrade
    app.kubernetes.io/component: coordinator
  ports:
    - name: grpc
      port: 7070
      targetPort: grpc
---
# A Job rather than a Deployment, so that it stays stopped once the run is complete.
apiVersion: batch/v1
kind: Job
metadata:
  name: bitrade-coordinator
spec:
  # A pod on an unreachable node never finishes terminating, so its replacement must not wait for
  # that; the ledger lets only the newer coordinator write. A podFailurePolicy would forbid this
  # setting, so there is none, and evictions count towards the limit.
  podReplacementPolicy: TerminatingOrFailed
  backoffLimit: 100
  template:
    metadata:
      labels:
        app.kubernetes.io/name: bitrade
        app.kubernetes.io/component: coordinator
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      tolerations:  # Every worker idles meanwhile, and the default is five minutes.
        - key: node.kubernetes.io/unreachable
          operator: Exists
          effect: NoExecute
          tolerationSeconds: 60
        - key: node.kubernetes.io/not-ready
          operator: Exists
          effect: NoExecute
          tolerationSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: coordinator
          image: bitrade
          args:
            - coordinator
            - --max-size=$(MAX_SIZE)
            - --db=/data/run.db
            - --listen=0.0.0.0:7070
            - --advertise=bitrade-coordinator:7070
            - --access-file=/credentials/run.access
            - --key-file=/credentials/run.key
            - --http=127.0.0.1:8080
            - --linger=2m  # Pods that start just after the end still hear that it is over.
          envFrom:
            - configMapRef:
                name: bitrade-settings
          ports:
            - name: grpc
              containerPort: 7070
          # The kubelet's own gRPC probe cannot present the token, so the probes ask for the status.
          # They also fail while the coordinator is stalled on its disk.
          readinessProbe:
            exec:
              command: &status
                - /usr/bin/bitrade
                - status
                - --probe
                - --access-file=/credentials/run.access
                - --connect=127.0.0.1:7070
            periodSeconds: 5
            timeoutSeconds: 10
            failureThreshold: 6
          livenessProbe:
            exec:
              command: *status
            initialDelaySeconds: 60
            periodSeconds: 30
            timeoutSeconds: 10
            failureThreshold: 10
          resources:
            requests: {cpu: "1", memory: 512Mi}
            limits: {cpu: "2", memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: credentials, mountPath: /credentials, readOnly: true}
      volumes:
        - name: data
          persistentVolumeClaim:
            claimName: bitrade-data
        - name: credentials
          secret:
            secretName: bitrade-credentials
            defaultMode: 288  # 0440: readable through fsGroup.
