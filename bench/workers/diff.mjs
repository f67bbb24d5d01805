import assert from 'node:assert/strict';
import { createRouteTable, diffTables } from 'bestmatch';
import { githubRoutes } from '../../examples/github-api/routes.js';
import { answerWith } from '../process.mjs';

/** Each takes some requests from one of GitHub's routes. */
const ADDED = [
  { method: 'GET', path: '/users/me' },
  { method: 'GET', path: '/repos/{o}/{r}/issues/{n:\\d+}' },
];

function tableOf(routes, copies) {
  const table = createRouteTable();
  for (let i = 0; i < copies; i++) {
    const prefix = copies > 1 ? `/service${i}` : '';
    for (const { method, path } of routes) table.add({ method, path: prefix + path }, path);
  }
  return table;
}

answerWith((copies) => {
  const routes = githubRoutes();
  const [before, after] = [routes, [...routes, ...ADDED]].map((all) => tableOf(all, copies));
  const start = performance.now();
  const { changes, complete } = diffTables(before, after);
  const milliseconds = performance.now() - start;
  assert.deepEqual([complete, changes.length], [true, ADDED.length * copies]);
  return milliseconds;
});
