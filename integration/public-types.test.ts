import { expect } from 'chai';
import { compile } from './docs/compile';

const errorsOf = (source) => compile({ 'program.ts': source }, ['bestmatch']).errors();

describe('the public types', function () {
  this.timeout(120_000);

  it('still take what a program for 0.2 builds and reads', () => {
    const source = `
      import fastify from 'fastify';
      import { createRouteTable, toOpenApi } from 'bestmatch';
      import type { FullMapping, Match, Miss, Options, Route, RouteTableView } from 'bestmatch';
      import { loadOptions, type Config } from 'bestmatch/config';
      import { router, type RouterOptions } from 'bestmatch/express';
      import bestmatch, { type PluginOptions } from 'bestmatch/fastify';

      const mapping: FullMapping = {
        path: [], method: [], host: [], query: [], headers: [], consumes: [], produces: [],
        version: undefined, conditions: [], profile: undefined, order: 0, name: undefined,
        tags: [], syntax: undefined,
      };
      const route: Route<number> = { handler: 1, mapping, location: undefined };
      const match: Match<number> = {
        matched: true, handler: 1, route, pattern: '/', params: {}, rawParams: {}, matrix: {},
        extension: undefined, mediaType: undefined, version: undefined, canonicalPath: '/',
        url: '/', headers: {},
      };
      const miss: Miss<number> = { matched: false, status: 404, headers: {}, detail: '' };
      const view: RouteTableView<number> = {
        match: () => match,
        routes: () => [route],
        explain: () => ({ result: miss, candidates: [], suggestions: [] }),
        conflicts: () => [],
        url: () => '/',
        remove: () => false,
      };
      toOpenApi(view, { info: { title: 'API', version: '1' } });
      mapping.openapi?.map((operation) => operation.summary);

      const options: Options = await loadOptions();
      const config: Config = options;
      const forExpress: RouterOptions = options;
      const forFastify: PluginOptions = options;
      router(options);
      fastify().register(bestmatch, options);
      createRouteTable(forExpress);
      createRouteTable(forFastify);
      await loadOptions({ overrides: forExpress });
      await loadOptions({ overrides: forFastify });
    `;
    expect(errorsOf(source)).to.equal('');
  });

  it('hold meta to the fields that a program adds to RouteMeta', () => {
    const source = `
      import fastify from 'fastify';
      import { createRouteTable } from 'bestmatch';
      import { router } from 'bestmatch/express';
      import 'bestmatch/fastify';

      declare module 'bestmatch' {
        interface RouteMeta {
          scope?: 'read' | 'write';
        }
      }
      const route = createRouteTable().add({ path: '/', meta: { scope: 'read' } }, 1);
      const scope: 'read' | 'write' | undefined = route?.mapping.meta?.scope;
      // @ts-expect-error
      createRouteTable().add({ path: '/', meta: { scpoe: 'read' } }, 1);
      router().get({ path: '/', meta: { scope: 'read' } }, () => {});
      // @ts-expect-error
      router().get({ path: '/', meta: { scope: 'all' } }, () => {});
      fastify().get('/', { mapping: { meta: { scope: 'read' } } }, () => {});
      // @ts-expect-error
      fastify().get('/', { mapping: { meta: { scope: 'all' } } }, () => {});
    `;
    expect(errorsOf(source)).to.equal('');
  });
});
