import assert from 'node:assert/strict';
import { createRouteTable } from 'bestmatch';
import { answerWith, compareSizes } from '../process.mjs';
import { awkwardInputs } from '../shapes.mjs';

function microseconds(table, request, status, count) {
  const start = performance.now();
  for (let i = 0; i < count; i++) {
    const result = table.match(request);
    assert.equal(result.status ?? 200, status);
    assert.ok(!result.matched || (result.matrix && result.canonicalPath && result.headers));
  }
  return ((performance.now() - start) * 1000) / count;
}

answerWith((name) => {
  const [mapping, requestOf, status] = awkwardInputs[name];
  const table = createRouteTable({ suffixPatternMatch: name.includes('suffix') });
  table.add(mapping, name);
  const [short, long] = [requestOf(1500), requestOf(15000)];
  return compareSizes(
    () => microseconds(table, short, status, 30),
    () => microseconds(table, long, status, 3),
    15,
  );
});
