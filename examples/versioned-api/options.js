/** @type {import('bestmatch').Options} */
module.exports = {
  onMismatch: 'respond',
  versioning: {
    from: { header: 'X-API-Version' },
    default: 'latest',
    supported: ['1', '2', '3'],
    aliases: { latest: 'latest' },
    deprecated: {
      // The beta is retired. Its routes are deleted, and this notice answers its last callers with 410.
      0.9: { sunset: '2025-06-01', enforce: true, successor: 'https://example.com/api/v3' },
      1: { since: '2026-01-01', sunset: '2027-06-01', link: 'https://example.com/api/v1' },
    },
    echo: 'API-Version',
    report: true,
  },
};
