caseSensitive: false
trailingSlashMatch: true
onConflict: throw
versioning:
  from: { header: X-API-Version }
  default: 1
  supported: [1, 2]
strategies:
  versionResolvers: [./client-version.js]
