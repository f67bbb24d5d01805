import { expect } from 'chai';
import { tableOf } from './support/tables';

describe('a host name outside ASCII', () => {
  for (const [host, sent, params] of [
    ['gärten.example', 'xn--grten-gra.example', {}],
    ['GÄRTEN.example', 'XN--GRTEN-GRA.example:8080', {}],
    ['gärten.example', 'gärten.example', {}],
    ['{shop}.gärten.example', 'rosen.xn--grten-gra.example', { shop: 'rosen' }],
    ['**.пример.рф', 'a.b.xn--e1afmkfd.xn--p1ai', {}],
  ]) {
    it(`fits ${sent} when written ${host}`, () => {
      const table = tableOf([{ path: '/', host }]);
      expect(table.match({ url: '/', headers: { host: sent } }).params).to.eql(params);
      expect(table.match({ url: '/', headers: { host: 'garten.example' } }).status).to.equal(404);
    });
  }
});
