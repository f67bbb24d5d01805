import { readFileSync } from 'node:fs';
import { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { expect } from 'chai';
import express4 from 'express4';
import fc from 'fast-check';
import { expressDefaults, router } from 'bestmatch/express';
import { runs } from '../../../integration/support/runs';

const VERBS = ['get', 'all', 'use'];
const create = (syntax) => router({ ...expressDefaults, syntax, onConflict: 'ignore' });

/** What the error for a path says to write, read as JavaScript. Nothing, if it names no path. */
function proposalFor(path, syntax, verb = 'get') {
  try {
    create(syntax)[verb](path, () => {});
  } catch ({ message }) {
    const [, code] =
      /Express 4\. Write (?:the list )?(\[.*'\]|'(?:\\.|[^'])*')/.exec(message) ?? [];
    if (code === undefined) return undefined;
    return {
      path: new Function(
        `return ${/backslash twice/.test(message) ? code.replaceAll('\\', '\\\\') : code}`,
      )(),
      syntax: /with syntax: '(\w+)'/.exec(message)?.[1] ?? syntax,
      extra: /which also takes '(.*?)'/.exec(message)?.[1],
    };
  }
}

/** A function from a URL to the variables that the handler gets, or to `undefined`. */
function matcher(target, verb, path) {
  let params;
  target[verb](path, (req) => (params = req.params));
  return (url) => {
    const req = { method: 'GET', url, headers: {} };
    params = undefined;
    target(req, new ServerResponse(req), () => {});
    return params;
  };
}

/** The URLs have any one of these segments, alone or beside one of the first few, or three of those. */
const SEGMENTS = 'a 7 a.b b A 12 ab a-7 a-b-7 7.json a.b.json .json a. a- -7'.split(' ');
const below = (heads, segments) => heads.flatMap((head) => segments.map((one) => `${head}/${one}`));
const FEW = SEGMENTS.slice(0, 3);
const PATHS = new Set([
  ...below(['', ...below([''], FEW)], SEGMENTS),
  ...below(below([''], SEGMENTS), FEW),
  ...below(below(below([''], FEW), FEW), FEW),
]);
const URLS = ['/', ...[...PATHS].flatMap((path) => [path, `${path}/`])];

/** Gives the number of URLs that fit. */
function expectSameUrls(old, { path, syntax, extra }, verb, prefix = '') {
  const before = matcher(express4.Router(), verb, old);
  const after = matcher(create(syntax), verb, path);
  const names = old.match(/(?<=:)\w+/g) ?? [];
  // A wildcard's value is now a list, and an empty one is left out.
  const text = (value) => [value ?? ''].flat().join('/');
  const values = (params) => params && names.map((name) => text(params[name]));
  let fitting = 0;
  for (const url of prefix ? [prefix, ...URLS.map((one) => prefix + one)] : URLS) {
    const [expected, found] = [before(url), after(url)];
    if (expected) fitting++;
    if (!expected && found && url.toLowerCase() === extra) continue;
    if (JSON.stringify(values(found)) === JSON.stringify(values(expected))) continue;
    const where = `${verb}('${old}') as ${JSON.stringify(path)} in ${syntax}, on ${url}`;
    expect(values(found), where).to.eql(values(expected));
  }
  return fitting;
}

const SYNTAXES = ['host', 'auto'];

describe("A path in Express 4's syntax", () => {
  for (const old of [
    '*',
    '/*',
    '/a/*',
    '/a*',
    '/:id/*',
    '/a/:file(*)',
    '/a/:file(.*)',
    '/a/:id?',
    '/:a?/:b?',
    '/:name.:format?',
    '/a.:format?',
    '/:from-:to?',
    '/:id(\\d+)',
    '/a/:id(\\d+)?',
    '/:name/:id(\\d+)?',
    '/:kind(a|b)/:id',
    '/:id([a-f]{1,2})',
    '/:id(\\d+).:format(json|b)?',
  ]) {
    it(`is refused with one that takes the same URLs: ${old}`, () => {
      for (const [syntax, verb] of [
        ['host', 'get'],
        ['host', 'all'],
        ['host', 'use'],
        ['auto', 'get'],
        ['auto', 'use'],
      ]) {
        const proposal = proposalFor(old, syntax, verb);
        expect(proposal, `${verb} in ${syntax}`).to.be.an('object');
        expect(expectSameUrls(old, proposal, verb)).to.be.above(0);
      }
    });
  }

  for (const old of [
    '/*.*',
    '/*/:id?',
    '/(a|b)',
    '/a(b)?',
    '/:id*',
    '/:id(\\d*)',
    '/:id(\\d{0,2})',
    '/:id([+-9]+)',
    '/:id([^.]+)',
    '/:id((a|b)c)',
    '/:a(\\d+)?/:b(\\d+)?',
    '/:1?',
  ]) {
    it(`is refused with no path if none would do: ${old}`, () => {
      for (const syntax of SYNTAXES) {
        expect(() => create(syntax).get(old, () => {})).to.throw(/Express 4\. Write a RegExp/);
      }
    });
  }

  it('is never given a rewrite that is refused, or that takes other URLs', () => {
    const constraint = fc.constantFrom(
      ...['', '', '', '', '(\\d+)', '(\\w+)', '(a|b)', '(json|b)', '([a-z]+)', '([^/]+)'],
      ...['(*)', '(.*)', '(.+)', '(\\d{0,2})', '([+-9]+)'],
    );
    const variable = fc
      .tuple(fc.constantFrom('/', '/', '/', '.', '-'), constraint, fc.constantFrom('', '', '?'))
      .map(([lead, rule, mark]) => `${lead}:${rule}${mark}`);
    const piece = fc.oneof(variable, fc.constantFrom('/a', '/b', '/*', '*', '.json', '/', '-'));
    const path = fc
      .array(piece, { minLength: 1, maxLength: 4, size: 'max' })
      .map((pieces) => pieces.join('').replace(/:/g, (_, at) => `:v${at}`))
      // A doubled slash is not a spelling that routes keep.
      .filter((one) => /^[/*]/.test(one) && !one.includes('//'));
    const choices = [fc.constantFrom(...SYNTAXES), fc.constantFrom(...VERBS)];
    const property = fc.property(path, ...choices, (old, syntax, verb) => {
      const proposal = proposalFor(old, syntax, verb);
      fc.pre(proposal !== undefined);
      expectSameUrls(old, proposal, verb);
    });
    fc.assert(property, runs(100, 4));
  });

  it('has the rewrites in the manual that the errors propose, and they take the same URLs', () => {
    const page = readFileSync(join(__dirname, '../../../docs/express-reference.md'), 'utf8');
    const [, table] = /^\| Express 4 .*\n.*\n((?:\|.*\n)+)/m.exec(page);
    const codeIn = (cell) => [...cell.replaceAll('\\|', '|').matchAll(/`(.*?)`/g)].map((m) => m[1]);
    const rows = table.trim().split('\n');
    expect(rows).to.have.length.above(3);
    for (const row of rows) {
      // The columns after the first are for `expressDefaults` and for the default options.
      const [[old], ...columns] = row
        .split(/(?<!\\)\|/)
        .slice(1, -1)
        .map(codeIn);
      SYNTAXES.forEach((syntax, i) => {
        const proposal = proposalFor(old, syntax);
        expect(columns[i], `${old} in ${syntax}`).to.eql([proposal?.path ?? []].flat());
        const prefix = /^\/\w+(?=\/)/.exec(old)?.[0];
        if (proposal) expect(expectSameUrls(old, proposal, 'get', prefix)).to.be.above(0);
      });
    }
  });
});
