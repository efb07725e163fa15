# With no `completions` this is a work queue: once one worker exits 0, which it does only when the
# run is complete, no more pods are made.
apiVersion: batch/v1
kind: Job
metadata:
  name: bitrade-workers
spec:
  parallelism: 10
  backoffLimit: 100
  podFailurePolicy:
    rules:
      # Losing a spot node, or being told to stop, is no failure: the pod is simply replaced.
      - action: Ignore
        onPodConditions:
          - type: DisruptionTarget
            status: "True"
      - action: Ignore
        onExitCodes:
          operator: In
          values: [143]
      - action: FailJob  # A wrong call; trying again cannot help.
        onExitCodes:
          operator: In
          values: [2]
  template:
    metadata:
      labels:
        app.kubernetes.io/name: bitrade
        app.kubernetes.io/component: worker
    spec:
      restartPolicy: Never
      terminationGracePeriodSeconds: 10
      automountServiceAccountToken: false
      enableServiceLinks: false
      tolerations:
        - {key: cloud.google.com/gke-spot, operator: Exists, effect: NoSchedule}
        - {key: kubernetes.azure.com/scalesetpriority, operator: Exists, effect: NoSchedule}
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: worker
          image: bitrade
          args:
            - worker
            - --access-file=/credentials/run.access
          # A worker starts one thread for each CPU of its limit.
          resources:
            requests: {cpu: "2", memory: 128Mi}
            limits: {cpu: "2", memory: 256Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: credentials, mountPath: /credentials, readOnly: true}
      volumes:
        - name: credentials
          secret:
            secretName: bitrade-credentials
            defaultMode: 288  # 0440: readable through fsGroup.
            items:  # Workers have no use for the private key.
              - {key: run.access, path: run.access}
