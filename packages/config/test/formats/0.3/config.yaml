linkPrefix: /shop
interceptors:
  - name: sign-in
    path: /admin/**
    exclude: [/admin/login, /admin/assets/**]
    when: ./shared/is-private.cjs
    handler: ./shared/sign-in.cjs
versioning:
  from: { header: X-API-Version }
  supported: [1, 1.10, 2]
  aliases:
    latest: latest
    stable: 1.10
  between: earlier
  echo: API-Version
  allRoutes: true
  deprecated:
    1:
      since: 2026-01-01
      sunset: 2027-01-01
      enforce: true
      successor: https://example.com/v2
      sunsetLink: https://example.com/sunset
strategies:
  auditors: ./shared/auditor.cjs
