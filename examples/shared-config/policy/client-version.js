// Mobile apps cannot set our header, but say in their User-Agent what they were built for.
module.exports = ({ headers }) => /^ShopApp\/(\d+)/.exec(headers['user-agent'] ?? '')?.[1];
