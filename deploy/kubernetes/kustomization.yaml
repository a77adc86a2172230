# Needs the secrets `cavactors` and `cavactors-tls`. See docs/deploy.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - nodes.yaml
  - services.yaml
images:
  # Set newName to the image in your registry.
  - name: cavactors
    newTag: 0.3.0
