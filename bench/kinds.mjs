import { digits, drawRequests, fresh } from './workload.mjs';

const pick = (list, random) => list[Math.floor(random() * list.length)];
const hex = (length, random) => digits(length, 16, random);

/** What browsers send when they open a page or an image, and what scripts and tools send. */
const ACCEPTS = [
  'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,image/apng,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7',
  'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,image/apng,*/*;q=0.8,application/signed-exchange;v=b3;q=0.9',
  'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,*/*;q=0.8',
  'text/html,application/xhtml+xml,application/xml;q=0.9,image/webp,*/*;q=0.8',
  'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8',
  'image/avif,image/webp,image/apng,image/svg+xml,image/*,*/*;q=0.8',
  'text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2',
  'application/json, text/plain, */*',
  'application/json, text/javascript, */*; q=0.01',
  'application/json, application/*+json',
  'application/json',
  '*/*',
];
const CONTENT_TYPES = [
  '',
  '; charset=utf-8',
  ';charset=UTF-8',
  '; charset=UTF-8',
  ';charset=utf-8',
].map((end) => `application/json${end}`);
const VERSIONS = ['1', '2', '3', '1.0', '2.0', '2.1', 'v1', 'v2'];
const BY_HEADER = { versioning: { from: { header: 'X-API-Version' } } };
const IS_BETA = { kind: 'beta', match: ({ headers }) => headers['x-channel'] === 'beta' };
const WEBDAV_METHODS = {
  GET: 'PROPFIND',
  POST: 'MKCOL',
  PUT: 'COPY',
  PATCH: 'PROPPATCH',
  DELETE: 'UNLOCK',
};

const hasLastVariable = ({ path }) => path.endsWith('}');
const isNotRoot = ({ path }) => path !== '/';
const withValue = ({ url, values }, sent, value) => {
  const segments = url.split('/');
  return {
    url: segments.with(segments.lastIndexOf(values.at(-1)), sent).join('/'),
    values: [value],
  };
};
const tenant = (count, random) => `tenant${Math.floor(random() * count)}`;
const withPort = (host, random) => host + pick(['', '', '', ':443', ':8080'], random);

/** The id of a kind's first extra route. */
export const EXTRA = 100000;

/** Each tenant has a page of its own for whatever the API does not take. */
const tenants = (count) => ({
  extra: Array.from({ length: count }, (_, i) => ({
    method: 'GET',
    path: '/**',
    host: `tenant${i}.example.com`,
  })),
  change(_, random) {
    const name = tenant(count, random);
    const headers = { host: withPort(`${name}.example.com`, random) };
    if (random() < 0.5) return { headers };
    const id = EXTRA + Number(name.slice('tenant'.length));
    return { headers, id, method: 'GET', url: `/pages/${hex(6, random)}`, names: [], values: [] };
  },
});

/**
 * The kinds of request, on the same routes as a plain lookup. Each has the table's `options`, what
 * it adds to each `mapping`, which routes it goes `to`, and how it `change`s a plain request. For a
 * miss, the `id` that is expected is the status.
 */
export const kinds = {
  plain: {},
  host: {
    mapping: () => ({ host: '{tenant}.example.com' }),
    change(_, random) {
      const name = tenant(1000, random);
      return {
        headers: { host: withPort(`${name}.example.com`, random) },
        names: ['tenant'],
        values: [name],
      };
    },
  },
  'wrong method': {
    to: (route, all) =>
      route.method === 'GET' &&
      !all.some((other) => other.method === 'PATCH' && overlap(route, other)),
    change: () => ({ method: 'PATCH', id: 405, names: [], values: [] }),
  },
  'no route': {
    change: ({ url }, random) => ({
      url: `${url}/${hex(5, random)}/x/y/z/x/y/z`.replace('//', '/'),
      id: 404,
      names: [],
      values: [],
    }),
  },
  '`produces`': {
    mapping: () => ({ produces: ['application/json', 'text/html'] }),
    change: (_, random) => ({ headers: { accept: pick(ACCEPTS, random) } }),
  },
  '`consumes`': {
    mapping: () => ({ consumes: 'application/json' }),
    change: (_, random) => ({
      headers: {
        'content-type': pick(CONTENT_TYPES, random),
        'content-length': hex(3, () => random() * 0.6),
      },
    }),
  },
  '`;jsessionid`': {
    change: ({ url }, random) => ({ url: `${url};jsessionid=${hex(32, random).toUpperCase()}` }),
  },
  'escaped value': {
    to: ({ names }) => names.length > 0,
    change(request, random) {
      const value = `${request.values.at(-1)}${pick([' ', '/', 'é', '@'], random)}${hex(3, random)}`;
      return withValue(request, encodeURIComponent(value), value);
    },
  },
  suffix: {
    options: { suffixPatternMatch: ['json', 'xml'] },
    to: isNotRoot,
    change: ({ url }, random) => ({ url: url + pick(['.json', '.xml'], random) }),
  },
  'dotted value, under suffix matching': {
    options: { suffixPatternMatch: ['json', 'xml'] },
    to: hasLastVariable,
    change(request, random) {
      const value = `${request.values.at(-1)}.${hex(2, random)}.${hex(2, random)}`;
      return withValue(request, value, value);
    },
  },
  'version in a header': {
    options: BY_HEADER,
    mapping: () => ({ version: '1+' }),
    change: (_, random) => ({ headers: { 'x-api-version': pick(VERSIONS, random) } }),
  },
  'version in the path': {
    options: { versioning: { from: { variable: 'apiVersion' } } },
    mapping: ({ path }) => ({ path: `/{apiVersion}${path}`, version: '1+' }),
    change: ({ url }, random) => ({ url: `/${pick(VERSIONS, random)}${url}` }),
  },
  '10 hosts': tenants(10),
  'version from a function': {
    options: { versioning: { from: ({ headers }) => headers['x-api-version'] } },
    mapping: () => ({ version: '1+' }),
    change: (_, random) => ({ headers: { 'x-api-version': pick(VERSIONS, random) } }),
  },
  'custom condition': {
    mapping: () => ({ conditions: IS_BETA }),
    change: () => ({ headers: { 'x-channel': 'beta' } }),
  },
  'custom condition, and a query in the URL': {
    mapping: () => ({ conditions: IS_BETA }),
    change: ({ url }, random) => ({
      url: `${url}?page=${hex(2, random)}`,
      headers: { 'x-channel': 'beta' },
    }),
  },
  '`query`': {
    mapping: () => ({ query: 'mode=fast' }),
    change: ({ url }, random) => ({ url: `${url}?page=${hex(2, random)}&mode=fast` }),
  },
  '`headers`': {
    mapping: () => ({ headers: 'X-Channel=beta' }),
    change: () => ({ headers: { 'x-channel': 'beta' } }),
  },
  'CORS preflight': {
    change: ({ method }, random) => ({
      method: 'OPTIONS',
      headers: {
        origin: `https://${tenant(1000, random)}.example.com`,
        'access-control-request-method': method,
      },
      id: 204,
      names: [],
      values: [],
    }),
  },
  'unusual method': {
    mapping: ({ method }) => ({ method: WEBDAV_METHODS[method] }),
    change: ({ method }) => ({ method: WEBDAV_METHODS[method] }),
  },
  'multipart upload under `consumes`': {
    mapping: () => ({ consumes: 'multipart/form-data' }),
    change: (_, random) => ({
      headers: {
        'content-type': `multipart/form-data; boundary=----WebKitFormBoundary${hex(16, random)}`,
        'content-length': '2048',
      },
    }),
  },
};

function overlap(a, b) {
  const [first, second] = [a.path.split('/'), b.path.split('/')];
  const fit = (one, i) => one === second[i] || one.includes('{') || second[i].includes('{');
  return first.length === second.length && first.every(fit);
}

export function drawKind({ change }, routes, count, random) {
  const requests = drawRequests(routes, count, random);
  for (const request of requests) {
    const changes = change?.(request, random) ?? {};
    const { headers } = Object.assign(request, changes);
    for (const name in headers) headers[name] = fresh(headers[name]);
    if (changes.url) request.url = fresh(changes.url);
  }
  return requests;
}
