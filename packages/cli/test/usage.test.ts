import { expect } from 'chai';
import { version } from '../../../package.json';
import { parseArguments } from '../src/job/arguments';
import { bestmatch, ROOT } from './project';

describe('the arguments of the command', () => {
  it('prints its help and its version', async () => {
    const help = await bestmatch(ROOT, ['--help']);
    expect(help.code).to.equal(0);
    expect(help.stdout).to.include('bestmatch explain MODULE');
    expect(help.stdout).not.to.match(/.{81}/);
    expect(await bestmatch(ROOT, ['-v'])).to.eql({ stdout: `${version}\n`, stderr: '', code: 0 });
  });

  it('exits with 2 and one line on wrong use', async () => {
    expect(await bestmatch(ROOT, ['rotues', 'app.js'])).to.eql({
      stdout: '',
      stderr: "bestmatch: There is no command 'rotues'. Did you mean 'routes'?\n",
      code: 2,
    });
  });

  for (const [words, message] of [
    ['', 'Name a command.'],
    ['routes', 'Write: bestmatch routes MODULE'],
    ['routes a.js b.js', "Stray 'b.js'"],
    ['routes a.js --jsno', 'Did you mean --json?'],
    ['routes a.js --json=1', '--json takes no value'],
    ['routes a.js --config', '--config needs a value'],
    ['routes a.js -c a -c b', '-c is given twice'],
    ['routes a.js -H a:b', "'routes' takes no --header"],
    ['routes a.js --version', 'Did you mean --api-version?'],
    ['routes a.js -m /users', "'/users' is no method"],
    ['openapi a.js --version', 'Did you mean --api-version?'],
    ['diff a.json', 'Write: bestmatch diff BEFORE AFTER'],
    ['diff --from-express a.js b.js', 'Write: bestmatch diff --from-express MODULE'],
    ['explain a.js /users GET', "'/users' is no method"],
    ['explain a.js users', "'users' is no URL"],
    ['explain a.js /users -H Accept', "'Accept' is no header"],
  ]) {
    it(`says what is wrong with '${words}'`, () => {
      expect(() => parseArguments(words.split(' ').filter(Boolean))).to.throw(message);
    });
  }

  it('reads a request as curl would send it', () => {
    const words = ['put', 'https://me@a.example:8?q=é x', '-H', 'X-A: 1', '-H', 'x-a:2'];
    expect(parseArguments(['explain', 'a.js', ...words]).request).to.eql({
      method: 'PUT',
      url: '/?q=%C3%A9%20x',
      headers: { 'x-a': '1, 2', host: 'a.example:8' },
    });
  });
});
