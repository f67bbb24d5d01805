/* Does what a page tells its reader to do, in a project that has the built package installed. */
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync, writeFileSync } from 'node:fs';
import { createServer, STATUS_CODES } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs, promisify } from 'node:util';
import { expect } from 'chai';
import ts from 'typescript';
import { BIN, installed } from '../../packages/cli/test/project';
import { send } from '../support/http';
import { ROOT, withProgram } from '../support/program';

const PACKAGES = ['@fastify', '@types', 'prom-client', 'supertest', 'swagger-ui-dist', 'zod'];
const TOOLS = {
  bestmatch: [process.execPath, BIN],
  esbuild: [join(ROOT, 'node_modules/.bin/esbuild')],
};

export function newProject() {
  const folder = installed({ 'package.json': { type: 'module' } });
  for (const name of PACKAGES) {
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
  }
  return folder;
}

/** Fails if an output is not as shown, a file does not run, or bestmatch warns of anything. */
export async function follow(steps, folder) {
  const reader = new Reader(folder);
  const warnings = [];
  const hear = ({ name, message }) => name === 'BestmatchWarning' && warnings.push(message);
  const before = process.cwd();
  process.on('warning', hear).chdir(folder);
  globalThis.expectInManual = expect;
  try {
    await reader.take([...steps]);
    await reader.loadTheRest();
    await new Promise(setImmediate);
    expect(warnings).to.eql([]);
  } finally {
    delete globalThis.expectInManual;
    process.off('warning', hear).chdir(before);
  }
}

class Reader {
  /** The scripts that have changed since they last ran. */
  private readonly notRun = new Set();
  private loads = 0;
  private appFile;
  private app;

  constructor(private readonly folder) {}

  async take(steps) {
    for (let step; (step = steps.shift());) {
      if (step.file) this.write(step);
      else if (step.words[0] === 'curl') await this.withApp((port) => curl(step, port));
      else if (step.shown.startsWith('Listening')) await this.serve(step, steps);
      else await this.run(step, steps);
    }
  }

  async loadTheRest() {
    for (const file of this.notRun) await this.load(file);
  }

  private write({ file, text }) {
    if (!/\.m?[jt]s$/.test(file)) return writeFileSync(join(this.folder, file), text);
    const script = file.replace(/ts$/, 'js');
    const source = withAssertions(text);
    writeFileSync(join(this.folder, script), script === file ? source : toJavaScript(source));
    this.notRun.add(script);
    if (text.includes('export const app ')) [this.appFile, this.app] = [script, undefined];
  }

  private load(file) {
    this.notRun.delete(file);
    return import(`${pathToFileURL(join(this.folder, file))}?${this.loads++}`);
  }

  private async withApp(use) {
    const app = (this.app ??= (await this.load(this.appFile)).app);
    await app.ready?.();
    const server = typeof app === 'function' ? createServer(app) : (app.server ?? app);
    await withPort(server, use);
  }

  /** Starts a server as a program. It answers the `curl` lines that come straight after. */
  private async serve({ words: [, ...args], shown }, steps) {
    const port = await withPort(createServer(), (free) => free);
    const inFolder = args.map((word) => (word.startsWith('-') ? word : join(this.folder, word)));
    this.notRun.delete('server.mjs');
    await withProgram(inFolder, { PORT: String(port) }, /\n/, async ({ stdout }) => {
      expectShown(stdout, shown.replace('3000', port));
      while (steps[0]?.words?.[0] === 'curl') await curl(steps.shift(), port);
    });
  }

  /** A command must exit with 0, unless the next step is `echo $?` and shows another code. */
  private async run({ line, words, shown }, steps) {
    const file = words.at(-2) === '>' ? words.at(-1) : undefined;
    const [first, ...rest] = file ? words.slice(0, -2) : words;
    const [program, ...args] =
      first === 'npx' ? [...TOOLS[rest[0]], ...rest.slice(1)] : [first, ...rest];
    const env = { ...process.env, COLUMNS: '' };
    const running = promisify(execFile)(program, args, { cwd: this.folder, env });
    const { stdout, stderr, code = 0 } = await running.catch((error) => error);
    const expected = steps[0]?.line === 'echo $?' ? Number(steps.shift().shown) : 0;
    expect(code, `${line}\n${stdout}${stderr}`).to.equal(expected);
    for (const word of args) this.notRun.delete(word);
    if (file) writeFileSync(join(this.folder, file), stdout);
    else expectShown(stdout, shown, line);
  }
}

async function withPort(server, use) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    return await use(server.address().port);
  } finally {
    await once(server.close(), 'close');
  }
}

const CURL_FLAGS = {
  include: { type: 'boolean', short: 'i' },
  request: { type: 'string', short: 'X' },
  header: { type: 'string', short: 'H', multiple: true },
  data: { type: 'string', short: 'd' },
} as const;

/** Sends what curl would, so that the tests need no curl. */
async function curl({ line, words, shown }, port) {
  const parsed = parseArgs({ args: words.slice(1), options: CURL_FLAGS, allowPositionals: true });
  const { include, request, header = [], data } = parsed.values;
  const response = await send(port, {
    method: request ?? (data ? 'POST' : 'GET'),
    url: /^localhost:3000(\/.*)/.exec(parsed.positionals[0])[1],
    headers: { accept: '*/*', ...headersOf(header) },
    body: data,
  });
  if (!include) return expectShown(response.text, shown, line);

  const [head, body] = shown.split('\n\n');
  const [status, ...headers] = head.split('\n');
  expect(`HTTP/1.1 ${response.status} ${STATUS_CODES[response.status]}`, line).to.equal(status);
  expect(response.headers, line).to.include(headersOf(headers));
  if (body !== undefined) expectShown(response.text, body, line);
}

function headersOf(lines) {
  const pairs = lines.map((line) => /^(.*?): (.*)/.exec(line));
  return Object.fromEntries(pairs.map(([, name, value]) => [name.toLowerCase(), value]));
}

function expectShown(output, shown, message?) {
  if (!shown.includes('…')) return expect(output.trimEnd(), message).to.equal(shown);
  const parts = shown.split('…').map((part) => part.replace(/\W/g, '\\$&'));
  expect(output.trimEnd(), `${message ?? 'It'} gave:\n${output}`).to.match(
    new RegExp(`^${parts.join('.*')}$`, 's'),
  );
}

/** Turns each `value; // => expected` into an assertion. What is expected may go on for lines. */
function withAssertions(text) {
  const source = text.replace(/^(\S.*);\s\/\/ => (.*(?:\n\/\/ .*)*)/gm, (_, value, comment) => {
    const expected = comment.replaceAll('\n//', '\n');
    const code = /^throws (\w+)$/.exec(expected)?.[1];
    return code
      ? `expectInManual(() => ${value}).to.throw().with.property('code', '${code}');`
      : `expectInManual(${value}, ${JSON.stringify(value)}).to.eql(${expected});`;
  });
  expect(source, 'a result that would go unchecked').not.to.include('// =>');
  return source;
}

function toJavaScript(source) {
  const compilerOptions = { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2022 };
  return ts.transpileModule(source, { compilerOptions }).outputText;
}
