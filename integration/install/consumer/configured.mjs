import { createRequire } from 'node:module';
import { BestmatchError, createRouteTable } from 'bestmatch';
import { loadOptions, loadStrategies } from 'bestmatch/config';

const require = createRequire(import.meta.url);

const table = createRouteTable(await loadOptions({ context: { pinned: { acme: '2' } } }));
for (const version of ['1.1', '1.10', '2']) table.add({ path: '/users', version }, version);
const versionFor = (headers) => table.match({ url: '/API/Users', headers }).handler;

const failure = await require('bestmatch/config')
  .loadOptions({ env: { BESTMATCH_REGEX: 'fast' } })
  .catch((error) => error);

console.log(
  JSON.stringify({
    versions: [versionFor({}), versionFor({ 'x-tenant': 'acme' })],
    auditors: await loadStrategies('auditors'),
    sharesOneCopy: failure instanceof BestmatchError,
    schema: require('bestmatch/schema.json').title,
  }),
);
