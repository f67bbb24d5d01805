# yaml-language-server: $schema=../../packages/config/schema.json

# A company would publish the policy as a package, and name that here.
extends: ./policy/routing.yaml

contextPath: /api
versioning:
  deprecated:
    1: { since: 2026-01-01, sunset: 2027-01-01 }
