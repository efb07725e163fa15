# The Job is indexed only so that each worker has its own count of failures and its own delay before
# a restart. Otherwise a few pre-emptions anywhere would delay every new pod by minutes, and one
# outage of the coordinator would use up the limit of a large Job.
apiVersion: batch/v1
kind: Job
metadata:
  name: bitrade-workers
spec:
  # The number of workers. Keep the two equal.
  parallelism: 10
  completions: 10
  completionMode: Indexed
  # A worker fails after 15 minutes with no coordinator, so this outlasts about eight hours.
  backoffLimitPerIndex: 20
  # A worker exits 0 only when the run is complete. The other pods are then removed.
  successPolicy:
    rules:
      - succeededCount: 1
  podFailurePolicy:
    rules:
      # Losing a spot node, or being told to stop, does not count towards that limit.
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
