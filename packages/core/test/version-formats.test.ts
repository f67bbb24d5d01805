import { createRouteTable } from 'bestmatch';
import { expect } from 'chai';
import { answerOf, errorOf, tableOf } from './support/tables';

const at = (...versions) => versions.map((version) => ({ path: '/', version }));
const asking = (v) => ({ url: '/', headers: { v } });
const byHeader = (more) => ({ versioning: { from: { header: 'V' }, ...more } });
const outcomeOf = (result) => (result.matched ? result.version : result.code);

function itOrders(format, rising) {
  it(`puts ${rising.join(' < ')}`, () => {
    const routes = at(...rising.map((version) => `${version}+`));
    const answers = rising.map((version) =>
      answerOf(routes, asking(version), byHeader({ format })),
    );
    expect(answers).to.eql([...rising.keys()]);
  });
}

function itEquates(format, first, second) {
  it(`takes ${first} for ${second}`, () => {
    const table = tableOf(at(second), byHeader({ format }));
    expect(table.match(asking(first)).matched).to.equal(true);
    expect(errorOf(() => table.add(at(first)[0], 1)).code).to.equal('BESTMATCH_DUPLICATE_ROUTE');
  });
}

describe('semantic versions', () => {
  const format = 'semver';
  itOrders(format, ['v1alpha1', 'v1beta1', 'v1beta2', 'v1beta10', '1.0.0', '1.9.0', '1.10.0']);
  itOrders(format, ['2.0.0-alpha', '2.0.0-rc.2', '2.0.0-rc.10', '2.0.0']);
  itEquates(format, 'v1beta1', '1.0.0-beta.1');
  itEquates(format, '1.0.0+build.7', 'v1');

  const known = ['1.0.0', '1.2.0', '1.2.5', '1.4.0', '2.0.0', '3.1.0', '4.0.0-rc.1'];
  for (const [source, table] of [
    ['supported', () => tableOf(at('1+'), byHeader({ format, supported: known }))],
    ["the routes' starts", () => tableOf(at(...known), byHeader({ format }))],
  ]) {
    for (const [range, outcome] of [
      ['1.x', '1.4.0'],
      ['~1.2', '1.2.5'],
      ['^1', '1.4.0'],
      ['*', '3.1.0'],
      ['3', '3.1.0'],
      ['v1.2', '1.2.5'],
      ['1.2.0', '1.2.0'],
      ['>=1.1 <1.3 || 0.x', '1.2.5'],
      ['^4.0.0-rc.0', '4.0.0-rc.1'],
      ['4', 'VERSION_UNSUPPORTED'],
      ['9.x', 'VERSION_UNSUPPORTED'],
      ['one', 'VERSION_INVALID'],
      ['9 ||', 'VERSION_INVALID'],
      ['1.2.3.4', 'VERSION_INVALID'],
      [`${'1.x || '.repeat(15)}1.x`, 'VERSION_INVALID'],
    ]) {
      it(`resolves ${range.slice(0, 20)} to ${outcome} among ${source}`, () => {
        expect(outcomeOf(table().match(asking(range)))).to.equal(outcome);
      });
    }
  }

  it('takes a bare number for a version if no known one is in its range', () => {
    const table = tableOf(at('1+', '3+'), byHeader({ format }));
    expect(table.match(asking('2'))).to.include({ handler: 0, version: '2' });
  });

  it('resolves a range anew when a route on any path is added or removed', () => {
    const table = tableOf(at('1+'), byHeader({ format }));
    expect(table.match(asking('1.x')).version).to.equal('1');
    table.add({ path: '/new', version: '1.5+', name: 'new' }, 1);
    expect(table.match(asking('1.x')).version).to.equal('1.5');
    table.remove('new');
    expect(table.match(asking('1.x')).version).to.equal('1');
  });

  it('reads a range in the path, but does not take the word x for one', () => {
    const options = { versioning: { from: { variable: 'v' }, format } };
    const routes = [{ path: '/{v}/pods', version: '1.2+' }, '/**'];
    const answers = ['/1.x/pods', '/x/pods', '/*/pods'].map((url) =>
      answerOf(routes, url, options),
    );
    expect(answers).to.eql([0, 1, 1]);
  });
});

describe('dated versions', () => {
  const format = 'date';
  itOrders(format, ['2023-12-31', '2024-01-01-beta', '2024-01-01-preview', '2024-01-01']);
  itEquates(format, '2024-09-30.acacia', '2024-09-30');
  itEquates(format, '2024-01-01-Preview', '2024-01-01-preview');

  it('reads labels at both ends of a range', () => {
    const table = tableOf(at('2024-01-01-preview..2024-09-30.acacia'), byHeader({ format }));
    const statuses = ['2023-12-31', '2024-01-01', '2024-09-30', '2024-10-01-preview'].map(
      (version) => table.match(asking(version)).status,
    );
    expect(statuses).to.eql([404, undefined, undefined, 400]);
  });

  for (const junk of [
    '2024-01-01-',
    '2024-01-01x',
    '2024-01-01-01',
    '2024-02-30-preview',
    `2024-01-01.${'a'.repeat(100)}`,
  ]) {
    it(`refuses ${junk.slice(0, 20)}`, () => {
      const table = tableOf(at('2020-01-01+'), byHeader({ format }));
      expect(table.match(asking(junk)).code).to.equal('VERSION_INVALID');
    });
  }
});

describe('a version in another format than the table reads', () => {
  for (const [name, action, format] of [
    ['default', () => createRouteTable(byHeader({ default: '2024-06-01' })), 'date'],
    ['supported', () => createRouteTable(byHeader({ supported: ['v1beta1'] })), 'semver'],
    ['a route', () => tableOf(at('2024-06-12+'), byHeader()), 'date'],
    ['a list', () => tableOf(at(['1', '2.0.0-rc.1..3']), byHeader()), 'semver'],
    ['a dated table', () => tableOf(at('2'), byHeader({ format: 'date' })), 'number'],
  ]) {
    it(`names format '${format}' in the error for ${name}`, () => {
      expect(action).to.throw(`set versioning.format to '${format}'`);
    });
  }

  it('names no format for a day that does not exist', () => {
    const { message } = errorOf(() => tableOf(at('2024-02-30'), byHeader({ format: 'date' })));
    expect(message).to.contain("'2024-06-01'").and.not.contain('versioning.format');
  });
});
