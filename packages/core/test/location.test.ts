import { join } from 'node:path';
import { expect } from 'chai';
import express from 'express';
import fastify from 'fastify';
import fastify4 from 'fastify4';
import { createRouteTable } from 'bestmatch';
import { replaceRouter } from 'bestmatch/express';
import { plugin } from 'bestmatch/fastify';
import { project } from '../../config/test/project';

describe('the location of a route that a package adds', () => {
  const folder = project({
    'node_modules/fastify-shop/index.js':
      "module.exports = async (add) => {\nawait null;\nadd('/a', () => '');\nadd('/b', () => '');\n};",
  });
  const file = join(folder, 'node_modules/fastify-shop/index.js');
  const withFastify = (make) => async () => {
    const app = make();
    await app.register(plugin);
    return [app.get.bind(app), app.routeTable];
  };

  for (const [host, start] of Object.entries({
    'a table': (table = createRouteTable()) => [table.add, table],
    Express: (app = replaceRouter(express())) => [app.get, app.table],
    'Fastify 4': withFastify(fastify4),
    'Fastify 5': withFastify(fastify),
  })) {
    it(`is the package's own file and line, on ${host}`, async () => {
      const [add, table] = await start();
      await (await import(file)).default(add);
      expect(table.routes().map(({ location }) => location)).to.eql([
        { file, line: 3 },
        { file, line: 4 },
      ]);
    });
  }
});
