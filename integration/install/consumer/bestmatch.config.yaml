extends: acme-routing
contextPath: /api
versioning:
  default: 1.10
