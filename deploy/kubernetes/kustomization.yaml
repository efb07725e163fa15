# One run of bitrade. See docs/deploying.md for the two commands that make the secret and apply it.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - coordinator.yaml
  - workers.yaml

images:
  - name: bitrade
    newName: registry.example.org/bitrade
    newTag: latest

configMapGenerator:
  - name: bitrade-settings
    literals:
      - MAX_SIZE=28

secretGenerator:
  - name: bitrade-credentials
    files:
      - run.access
      - run.key
