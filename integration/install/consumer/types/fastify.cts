import fastify from 'fastify';
import bestmatch, { plugin } from 'bestmatch/fastify';
// eslint-disable-next-line @typescript-eslint/no-require-imports -- one of the ways to import it
import required = require('bestmatch/fastify');

for (const each of [bestmatch, plugin, required])
  fastify().register(each, { caseSensitive: false });
export const params: required.Params<'/users/{id}'> = { id: '7' };
