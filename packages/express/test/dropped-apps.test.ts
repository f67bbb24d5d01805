import { setImmediate as tick } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { presetFor, router } from 'bestmatch/express';
import { ask, onEachExpress, say } from './hosts';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

onEachExpress('A router that outlives its apps', (express) => {
  for (const [name, options] of Object.entries({
    'by default': {},
    'under presetFor': presetFor(express),
  })) {
    it(`does not keep them in memory, ${name}`, async () => {
      const api = router(options).get('/pots', say('pots'));
      async function useOnce() {
        const app = express().use('/api', api);
        expect((await ask(app, '/api/pots/')).text).to.equal('pots');
        return new WeakRef(app);
      }
      const apps = [];
      for (let i = 0; i < 20; i++) apps.push(await useOnce());
      for (let round = 0; round < 3; round++) {
        await tick();
        collectGarbage();
      }
      // Express leaves the last app in `parent`, and Node may still hold the last connections.
      expect(apps.filter((app) => app.deref()).length).to.be.below(5);
      expect(api.table.routes()).to.have.lengthOf(1);
    });
  }
});
