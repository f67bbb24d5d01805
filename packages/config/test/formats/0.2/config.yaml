comparator: narrowest
preserveUrl: true
onMismatch: respond
variableTypes:
  sku: '[A-Z]{3}-\d+'
  isoCode: '[a-z]{2}'
versioning:
  from:
    - mediaType: application/vnd.acme.v{version}+json
    - header: X-API-Version
  format: semver
  default: 1.10.0
  supported: [1beta1, 1.10.0, 2.0.0-rc.1]
  report: true
strategies:
  auditors: ./shared/auditor.cjs
