import { createRouteTable } from 'bestmatch';
import { expect } from 'chai';
import { recordedCases } from '../../../integration/support/cases';

describe('the recorded cases, in the core', () => {
  for (const { title, options, routes, requests } of recordedCases) {
    it(title, () => {
      const [forwards, backwards] = [createRouteTable(options), createRouteTable(options)];
      routes.forEach((mapping, i) => forwards.add(mapping, i));
      routes.toReversed().forEach((mapping, i) => backwards.add(mapping, routes.length - 1 - i));

      // Twice, because the second request of a kind may take a shortcut that the first left.
      for (const { expect: wanted, ...request } of [...requests, ...requests]) {
        const label = JSON.stringify(request);
        const results = [forwards.match(request), backwards.match(request)];
        for (const result of results) {
          if (wanted.status) expect(result.status, label).to.equal(wanted.status);
          else
            expect(result.handler, label).to.equal(wanted.route ?? results[0].handler ?? 'a match');
          if (wanted.params) expect(result.params, label).to.deep.equal(wanted.params);
          for (const [name, text] of Object.entries(wanted.headers ?? {})) {
            expect(result.headers[name], label).to.contain(text);
          }
        }
      }
    });
  }
});
