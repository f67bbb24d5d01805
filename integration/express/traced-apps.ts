/*
 * A program for tracing.test.ts, since OpenTelemetry patches modules for the whole process. It asks
 * each app for its URLs, and prints the `http.route` of each server span. The argument is the name
 * that Express is installed under.
 */
/* eslint-disable @typescript-eslint/no-require-imports -- These must load after the tracer. */
import { once } from 'node:events';
import { SpanKind } from '@opentelemetry/api';
import { ExpressInstrumentation } from '@opentelemetry/instrumentation-express';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import { NodeTracerProvider } from '@opentelemetry/sdk-trace-node';

let onServerSpan;
const processor = {
  onStart() {},
  onEnd: (span) => span.kind === SpanKind.SERVER && onServerSpan(span),
  async forceFlush() {},
  async shutdown() {},
};
new NodeTracerProvider({ spanProcessors: [processor] }).register();
new HttpInstrumentation();
const instrumentation = new ExpressInstrumentation();

const { createServer } = require('node:http');
const express = require(process.argv[2]);
// The tracer knows Express by its folder, which has another name for version 4 here.
if (process.argv[2] !== 'express') instrumentation.getModuleDefinitions()[0].patch(express);
const { expressDefaults, replaceRouter, router } = require('bestmatch/express');
const { send } = require('../support/http');

const ok = (_req, res) => res.end();
const pass = (_req, _res, next) => next();
const options = { suffixPatternMatch: ['json'] };

function withRoutes(target) {
  target.use(pass).use('/users', pass);
  target.get('/users/{id}', ok).get('/users/me', ok).get('/orders/:id', ok);
  target.get('/items/{id:int}', ok).get('/files/**', ok);
  target.get('/passes/first', pass).get('/passes/:second', ok);
  target.get('/fails/:id', (_req, _res, next) => next(new Error('on purpose')));
  target.group('/shops/:shop').use(pass).get('/stock', ok);
  return target;
}
const routes = () => withRoutes(router(options));

const apps = {
  router: () => express().use(routes()),
  mounted: () => express().use(pass).use('/api', routes()),
  nested: () => express().use('/api', router().use('/:tenant', routes())),
  inExpressRouter: () => express().use('/api', express.Router().use('/:tenant', routes())),
  inSubApp: () => express().use('/api', express().use('/:tenant', routes())),
  replaced: () => withRoutes(replaceRouter(express(), options)),
  mountedInReplaced: () => replaceRouter(express()).use('/api', routes()),
  replacedInReplaced: () =>
    replaceRouter(express()).use('/api', withRoutes(replaceRouter(express(), options))),
  aroundExpressRouter: () =>
    replaceRouter(express(), expressDefaults).use('/api', express.Router().get('/a/:id', ok)),
  addedLate() {
    const api = router();
    api.get('/add', (_req, res) => (api.get('/late/:id', ok), res.end()));
    return express().use('/api', api);
  },
};

async function main() {
  const found = {};
  for (const [name, urls] of Object.entries(JSON.parse(process.argv[3]))) {
    const server = createServer(apps[name]().set('env', 'test')).listen(0, '127.0.0.1');
    await once(server, 'listening');
    found[name] = {};
    for (const url of urls) {
      const ended = new Promise((resolve) => (onServerSpan = resolve));
      await send(server.address().port, { url });
      found[name][url] = (await ended).attributes['http.route'] ?? null;
    }
    server.close();
  }
  console.log(JSON.stringify(found));
}

void main();
