import { join } from 'node:path';
import { parsePattern } from 'bestmatch';
import { expect } from 'chai';
import ts from 'typescript';
import { githubRoutes } from '../../../../examples/github-api/routes.js';

const PRELUDE = `
  import { createRouteTable, parsePattern, toOpenApi, type Params } from 'bestmatch';
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  const table = createRouteTable<() => void>();
  const handler = () => {};
`;

const same = (a, b) => `const same: Same<${a}, ${b}> = true;`;
const shapeOf = (names) =>
  `{ ${names.map((name) => `${JSON.stringify(name)}: string`).join('; ')} }`;

/** Each pattern, with a path that fits it: the type must have the keys that matching gives. */
const PATTERNS = [
  ['/users', '/users'],
  ['/users/{id}', '/users/7'],
  ['users/:id/posts/:post-id', '/users/7/posts/8'],
  [':id', '/7'],
  ['/{id:\\d+}/{slug}', '/7/a'],
  ['/{year:\\d{4}}/{rest:(a{1,2}){2}}', '/2026/aa'],
  ['/{odd:[}{]+}/{escaped:\\}}/{last}', '/{/}/a'],
  ['/{slash:[^/:]+}/{class:[\\]}]}', '/a/]'],
  ['/{name}-{version}.jar', '/a-1.jar'],
  ['/files/{*rest}', '/files/a/b'],
  ['/v2/{*name}/tags/{tag:int}/{*rest}', '/v2/a/b/tags/7/c'],
  ['/**/*.{ext}', '/a/b.c'],
  ['/\\{literal\\}/\\:text/a:b/{real}', '/{literal}/:text/a:b/a'],
  ['/time/:30/:/{real}', '/time/:30/:/a'],
  ['/a\\/:b/{real}', '/a%2F:b/a'],
  ['/:{real}', '/:a'],
  ['/{имя}', '/a'],
  [`/${'long/'.repeat(250)}{id}`, `/${'long/'.repeat(250)}7`],
  ...githubRoutes()
    .map(({ path }) => [path, path.replace(/\{.*?\}/g, '7')])
    .sort(([a], [b]) => b.length - a.length)
    .slice(0, 3),
];

const COMPILES = [
  ...PATTERNS.map(([pattern, path]) => [
    `Params has the variables of ${pattern.slice(0, 120)}`,
    same(
      `Params<${JSON.stringify(pattern)}>`,
      shapeOf(Object.keys(parsePattern(pattern).match(path))),
    ),
  ]),
  [
    'a variable that some patterns of a union lack is optional',
    same("Params<'/{a}' | '/{a}/{b}'>", '{ a: string; b?: string }'),
  ],
  [
    'a pattern that is not known gives any variable',
    same('Params<string>', 'Record<string, string>'),
  ],
  [
    'a pattern that is known in part gives any variable',
    same('Params<`${string}/{id}`>', 'Record<string, string>'),
  ],
  [
    'parsePattern infers the variables',
    "const params = parsePattern('/users/{id:\\\\d+}').match('/');" +
      same('typeof params', '{ id: string } | undefined'),
  ],
  [
    'parsePattern follows another separator',
    "const params = parsePattern('orders.{id}.{state}', { separator: '.' }).match('');" +
      same('typeof params', '{ id: string; state: string } | undefined'),
  ],
  [
    'a result narrows to a match or a miss',
    'const result = table.match({}); if (result.matched) result.handler(); else result.status.toFixed();',
  ],
  [
    'inspection keeps the type of the handler',
    "table.explain({}).candidates[0]?.route.handler(); table.conflicts().map((c) => table.match(c.example)); toOpenApi(table).paths['/']; table.url('a', { id: 1 }, new URLSearchParams());",
  ],
  [
    'url takes values whose type is an interface',
    "interface User { id: number } const user: User = { id: 1 }; table.url('a', user, user);",
  ],
];

const FAILS = [
  ['a misspelt variable', "parsePattern('/users/{id}').match('/')?.di;", "'di' does not exist"],
  [
    'a variable of a pattern that has none',
    "parsePattern('/users').match('/')?.id;",
    "'id' does not exist",
  ],
  [
    'a misspelt option',
    'createRouteTable({ caseSensitve: false });',
    "'caseSensitve' does not exist",
  ],
  [
    'a misspelt inner option',
    "createRouteTable({ versioning: { from: { heder: 'V' } } });",
    "'heder' does not exist",
  ],
  ['a wrong choice', "createRouteTable({ comparator: 'best' });", 'not assignable'],
  [
    'a misspelt mapping field',
    "table.add({ path: '/', methods: 'GET' }, handler);",
    "'methods' does not exist",
  ],
  ['a misspelt field of a group', "table.group({ verison: '1' });", "'verison' does not exist"],
  ['a mapping with no path', "table.add({ method: 'GET' }, handler);", "'path' is missing"],
  ['a handler of another type', "table.add('/', 'text');", 'not assignable'],
  ['the variables of a miss', 'table.match({}).params;', "'params' does not exist"],
  ['an object as a value for url', "table.url('a', { id: {} });", 'not assignable'],
  [
    'a misspelt option of toOpenApi',
    "toOpenApi(table, { verison: '1' });",
    "'verison' does not exist",
  ],
];

/** Compiles each snippet as a module beside this file, and gives the errors of each. */
function compile(snippets) {
  const root = join(__dirname, '../../../..');
  const { config } = ts.readConfigFile(join(root, 'tsconfig.base.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const files = snippets.map((_, i) => join(__dirname, `snippet-${i}.ts`).replaceAll('\\', '/'));
  const host = ts.createCompilerHost(options);
  host.readFile = (file) =>
    files.includes(file) ? PRELUDE + snippets[files.indexOf(file)] : ts.sys.readFile(file);
  const program = ts.createProgram(files, options, host);
  return new Map(
    files.map((file, i) => {
      const source = program.getSourceFile(file);
      const errors = [
        ...program.getSyntacticDiagnostics(source),
        ...program.getSemanticDiagnostics(source),
      ];
      return [
        snippets[i],
        errors.map((error) => ts.flattenDiagnosticMessageText(error.messageText, ' ')),
      ];
    }),
  );
}

describe('the types of the core', () => {
  let errors;
  before(() => {
    errors = compile([...COMPILES, ...FAILS].map(([, snippet]) => snippet));
  });

  for (const [behaviour, snippet] of COMPILES) {
    it(behaviour, () => expect(errors.get(snippet).join('\n')).to.equal(''));
  }

  for (const [mistake, snippet, error] of FAILS) {
    it(`${mistake} does not compile`, () =>
      expect(errors.get(snippet).join('\n')).to.contain(error));
  }
});
