import { createRouteTable, toOpenApi } from 'bestmatch';
import { expect } from 'chai';
import fc from 'fast-check';
import { runs } from '../../../../integration/support/runs';
import { tableOf } from '../support/tables';

const RUNS = runs(300);
const get = (path, fields) => ({ method: 'GET', path, ...fields });

describe("a version's OpenAPI document", () => {
  it('lists just the paths that the version reaches, each with its route, in drawn tables', () => {
    const supported = ['1', '2', '3'];
    const starts = fc.constantFrom('', '/v{rev}', '/v{rev}', '/v{rev:[12]}', '/v1', '/v2');
    const drawn = fc.record({
      from: fc.constantFrom({ variable: 'rev' }, { segment: 0 }, { header: 'v' }),
      fallback: fc.constantFrom(undefined, '1', '2'),
      routes: fc.array(
        fc.tuple(
          starts,
          fc.constantFrom('/a', '/b'),
          fc.constantFrom('1', '1+', '2+', '2..3', '3'),
        ),
        { minLength: 1, maxLength: 5 },
      ),
    });
    const property = fc.property(drawn, ({ from, fallback, routes }) => {
      const table = createRouteTable({ versioning: { from, supported, default: fallback } });
      const added = new Set();
      for (const [start, end, version] of routes) {
        // A version that is plain text in a pattern is read only from a segment.
        const isUnread = from.header || (from.variable && !start.includes('{'));
        const path = (isUnread ? '' : start) + end;
        // Two routes on one pattern that start together are a conflict.
        if (added.has(path + version[0])) continue;
        added.add(path + version[0]);
        table.add(get(path, { version, openapi: { summary: path + version } }), path + version);
      }
      for (const version of supported) {
        const { paths } = toOpenApi(table, { version, versionInPath: true });
        const urls = ['', '/v1', '/v2', '/v3'].flatMap((start) => [`${start}/a`, `${start}/b`]);
        const reached = urls.flatMap((url) => {
          const { matched, release, handler } = table.match({ url, headers: { v: version } });
          return matched && release === version ? `${url} ${handler}` : [];
        });
        const listed = Object.entries(paths).map(([url, item]) => `${url} ${item.get.summary}`);
        expect(listed, `version ${version}`).to.have.members(reached);
      }
    });
    fc.assert(property, RUNS);
  });

  it('spells the version as the regex of its variable asks', () => {
    const paths = [
      '/a/{v:\\d\\.\\d}',
      '/b/{v:V\\d}',
      '/c/{v:\\d\\d}',
      '/d/{v:[a-z]+}',
      '/e/{v}-{lang}',
    ];
    const versioning = { from: { variable: 'v' }, aliases: { stable: '2' } };
    const table = tableOf(
      paths.map((path) => get(path, { version: '1+' })),
      { versioning },
    );
    expect(toOpenApi(table, { version: 'stable', versionInPath: true }).paths).to.have.keys(
      ...['/a/2.0', '/b/V2', '/c/02', '/d/stable', '/e/2-{lang}'],
    );
  });

  it('gives a variable in the segment of the version only its own part', () => {
    const table = tableOf([get('/v{n}/a', { version: '1+' })], {
      versioning: { from: { segment: 0 } },
    });
    const [{ schema }] = toOpenApi(table, { version: '2' }).paths['/v{n}/a'].get.parameters;
    expect(schema.enum).to.eql(['2']);
  });

  it('has a path with no place for the version if the host or a default function can give it', () => {
    const from = { variable: 'v' };
    const inHost = tableOf([get('/a', { version: '2', host: '{v}.test' })], {
      versioning: { from },
    });
    const byDefault = tableOf([get('/a', { version: '2' })], {
      versioning: { from, default: () => '2' },
    });
    for (const table of [inHost, byDefault]) {
      expect(toOpenApi(table, { version: '2' }).paths).to.have.keys('/a');
    }
  });

  it("gives a host's variable that holds the version the document's version", () => {
    const versioning = { from: { variable: 'v' } };
    const table = tableOf([get('/a', { version: '1+', host: '{v}.test' })], { versioning });
    const { servers } = toOpenApi(table, { version: '2' }).paths['/a'].get;
    expect(servers).to.eql([{ url: '//{v}.test', variables: { v: { default: '2' } } }]);
  });

  it('has the root path only for the default version, if the first segment holds the version', () => {
    const versioning = { from: { segment: 0 }, default: '1' };
    const table = tableOf([get('/', { version: '1+' })], { versioning });
    expect(toOpenApi(table, { version: '1' }).paths).to.have.keys('/');
    expect(toOpenApi(table, { version: '2' }).paths).to.eql({});
  });

  it('must be chosen under allRoutes, even if no route has a version', () => {
    const versioning = { from: { header: 'v' }, supported: ['1', '2'], allRoutes: true };
    expect(() => toOpenApi(tableOf([get('/a')], { versioning }))).to.throw("Write '1' or '2'.");
  });

  it('gives merged routes the last of their sunsets, and none if one has none', () => {
    const ending = (query, sunset) => get('/a', { query, deprecated: { sunset } });
    const routes = [
      ending('a', '2040-01-01'),
      ending('b', '2041-01-01'),
      ending('c', '2039-01-01'),
    ];
    const sunsetOf = (mappings) => toOpenApi(tableOf(mappings)).paths['/a'].get['x-sunset'];
    expect([sunsetOf(routes), sunsetOf([...routes, get('/a')])]).to.eql(['2041-01-01', undefined]);
  });

  it('keeps a route whose enforced sunset has passed, and drops one that a hidden route replaces', () => {
    const versioning = {
      from: { header: 'v' },
      deprecated: { 1: { sunset: '2001-01-01', enforce: true } },
    };
    const table = tableOf(
      [get('/a', { version: '1+' }), get('/a', { version: '2+', openapi: false })],
      { versioning },
    );
    expect(toOpenApi(table, { version: '1' }).paths).to.have.keys('/a');
    expect(toOpenApi(table, { version: '2' }).paths).to.eql({});
  });
});
