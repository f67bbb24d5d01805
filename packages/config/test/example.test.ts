import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'chai';

const SERVER = join(__dirname, '../../../examples/shared-config/server.js');

describe('the example that shares one config', () => {
  const children = [];
  afterEach(() => children.splice(0).forEach((child) => child.kill()));

  /** Gives each app's origin, with the kind of thing that it serves. */
  function start(variables = {}) {
    const env = { ...process.env, EXPRESS_PORT: '0', FASTIFY_PORT: '0', ...variables };
    const child = spawn(process.execPath, [SERVER], { env });
    children.push(child);
    return new Promise((resolve, reject) => {
      let output = '';
      const listen = (chunk) => {
        const found = /Express: (\S+)\nFastify: (\S+)\n/.exec((output += chunk));
        if (found) resolve(Object.entries({ user: found[1], order: found[2] }));
      };
      child.stdout.on('data', listen);
      child.stderr.on('data', listen);
      child.on('close', () => reject(new Error(output)));
    });
  }
  const bodyOf = async (url, headers = {}) => (await fetch(url, { headers })).json();

  it('routes by the same policy on Express and on Fastify', async () => {
    for (const [thing, origin] of await start()) {
      const response = await fetch(`${origin}/API/${thing}s/7/`);
      expect(await response.json()).to.deep.equal({ [thing]: '7' });
      expect(response.headers.get('sunset')).to.equal('Fri, 01 Jan 2027 00:00:00 GMT');
      for (const headers of [{ 'x-api-version': '2' }, { 'user-agent': 'ShopApp/2' }]) {
        const body = await bodyOf(`${origin}/api/${thing}s/7`, headers);
        expect(body).to.deep.equal({ [thing]: { id: '7' } });
      }
      expect((await fetch(`${origin}/api/debug`)).status).to.equal(404);
    }
  });

  it('switches both apps by the environment', async () => {
    const apps = await start({ BESTMATCH_VERSIONING__DEFAULT: '2', BESTMATCH_PROFILES: 'dev' });
    for (const [thing, origin] of apps) {
      expect(await bodyOf(`${origin}/api/${thing}s/7`)).to.deep.equal({ [thing]: { id: '7' } });
      expect((await fetch(`${origin}/api/debug`)).status).to.equal(200);
    }
  });

  it('refuses to start on a wrong variable', async () => {
    const error = await start({ BESTMATCH_VERSIONING__DEFAULT: '3' }).catch((thrown) => thrown);
    expect(error.message).to.match(/^In BESTMATCH_VERSIONING__DEFAULT: [^\n]+\n$/);
  });
});
