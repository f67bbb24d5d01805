extends: ./shared/base.yaml
comparator: path-pattern
caseSensitive: false
suffixPatternMatch: [json, csv]
trailingSlashMatch: redirect
removeSemicolonContent: false
ignoreDuplicateSlashes: true
contextPath: null
prefixes:
  /api: rest
  /{tenant}: [billing, reports]
profiles: [eu, beta]
versioning:
  from:
    - header: X-API-Version
    - query: version
    - variable: version
    - segment: 1
    - mediaTypeParameter: v
  default: 1.10
  supported: [1.1, 1.10, 2]
  format: number
  deprecated:
    1.1:
      since: 2026-01-01
      sunset: 2027-01-01T12:00:00Z
      link: https://example.com/v1
contentNegotiation:
  favorPathExtension: false
  favorParameter: true
  parameterName: as
  ignoreAcceptHeader: true
  defaultContentType: application/json
  mediaTypes:
    geo: application/geo+json
regex: native
maxUrlLength: 2048
recordLocations: true
onMismatch: next
syntax: ant
alwaysUseFullPath: true
