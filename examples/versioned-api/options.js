/** @type {import('bestmatch').Options} */
module.exports = {
  onMismatch: 'respond',
  versioning: {
    from: { header: 'X-API-Version' },
    default: 'latest',
    supported: ['1', '2', '3'],
    deprecated: {
      1: { since: '2026-01-01', sunset: '2027-06-01', link: 'https://example.com/api/v1' },
    },
    report: true,
  },
};
