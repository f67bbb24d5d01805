export default {
  caseSensitive: false,
  contextPath: '/acme',
  strategies: { versionResolvers: './tenant-version.js', auditors: 'acme-routing/audit' },
};
