import { expect } from 'chai';
import { createRouteTable } from 'bestmatch';
import { recordedCases } from '../support/cases';
import { hosts } from '../support/hosts';

/**
 * Spring's answer, with two exceptions that the core settles. Of a tie, it names the winner. And a
 * framework spells "no method" as `all`, which takes OPTIONS as if it were listed.
 */
function expectation({ options, routes }, { expect: recorded, ...request }) {
  const viaAll = request.method === 'OPTIONS' && routes.some(({ method }) => !method);
  if (!recorded.tie && !viaAll) return recorded;
  const table = createRouteTable(options);
  routes.forEach((mapping, i) =>
    table.add(viaAll ? { method: 'OPTIONS', ...mapping } : mapping, i),
  );
  const result = table.match(request);
  return result.matched
    ? { route: result.handler, params: result.params }
    : { status: result.status };
}

for (const [name, serve] of Object.entries(hosts)) {
  describe(`the recorded cases, over HTTP on ${name}`, () => {
    for (const table of recordedCases) {
      const routes = table.routes.map((mapping) => ({ mapping }));
      it(table.title, () =>
        serve({ ...table.options, syntax: 'ant' }, routes, async (send) => {
          for (const request of table.requests) {
            const { method, url, headers = {} } = request;
            const body = headers['content-length'] === '2' ? '{}' : undefined;
            const response = await send(url, { method, headers, body });
            const wanted = expectation(table, request);
            const label = JSON.stringify(request);

            expect(response.status, label).to.equal(wanted.status ?? 200);
            expect(response.headers['x-route'], label).to.equal(wanted.route?.toString());
            if (wanted.params) {
              expect(JSON.parse(decodeURIComponent(response.headers['x-params'])), label).to.eql(
                wanted.params,
              );
            }
            for (const [header, text] of Object.entries(wanted.headers ?? {})) {
              expect(response.headers[header], label).to.contain(text);
            }
          }
        }),
      );
    }
  });
}
