import { once } from 'node:events';
import { Agent, createServer } from 'node:http';
import { expect } from 'chai';
import express5 from 'express';
import express4 from 'express4';
import { send } from '../../../integration/support/http';

/** Declares the same tests for each major version of Express. */
export function onEachExpress(title, declare) {
  for (const [version, express] of [
    [4, express4],
    [5, express5],
  ]) {
    describe(`${title}, on Express ${version}`, () => declare(express, version));
  }
}

/** Serves a listener on a local port while `use` runs. `use` gets a function that asks it. */
export async function serving(listener, use) {
  // Outside this mode, Express logs each error that it answers.
  listener.set?.('env', 'test');
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const agent = new Agent({ keepAlive: true });
  try {
    return await use((target, headers, body) => {
      const [url, method] = target.split(' ').reverse();
      return send(server.address().port, { method, url, headers, body, agent });
    });
  } finally {
    agent.destroy();
    server.close();
  }
}

/** One request, such as `'POST /users'`, sent exactly as written. */
export const ask = (listener, ...request) => serving(listener, (get) => get(...request));

/** For each target: the body of a 200, or else the status. */
function answers(listener, targets) {
  return serving(listener, async (get) => {
    const found = {};
    for (const target of targets) {
      const { status, text } = await get(target);
      found[target] = status === 200 ? text : status;
    }
    return found;
  });
}

export const say = (text) => (_req, res) => res.send(text);
export const showParams = (req, res) => res.send(JSON.stringify(req.params));
export const deny = (_req, res) => res.sendStatus(401);

/** Middleware that adds its name to the trail that `showTrail` answers with. */
export const mark = (name, signal) => (req, _res, next) => {
  (req.trail ??= []).push(name);
  next(signal);
};
export const showTrail = (req, res) => res.send((req.trail ?? []).join(' '));

export async function expectAnswers(listener, expected) {
  expect(await answers(listener, Object.keys(expected))).to.deep.equal(expected);
}
