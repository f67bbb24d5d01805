// Its route needs each library that the core loads on first use.
import { createRouteTable } from 'bestmatch';

const table = createRouteTable({
  suffixPatternMatch: ['png'],
  versioning: { from: { query: 'v' }, format: 'semver' },
});
table.add({ path: '/photos/{id:(ab|cd)+\\d+}', produces: 'image/png', version: '1.2.0' }, 'photo');

globalThis.respond = (request) => {
  const { pathname, search } = new URL(request.url);
  const headers = Object.fromEntries(request.headers);
  const result = table.match({ method: request.method, url: pathname + search, headers });
  const { params, mediaType, version } = result;
  return Response.json({ params, mediaType, version });
};
