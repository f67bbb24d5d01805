import { subscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import type { Server } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { recordMounts, stackOf, type ExpressModule } from '#express/tooling';
import { divertListen } from './divert-listen';
import { routingOf, usesBestmatch, type Routing } from './routing';

/** In milliseconds. A module may connect to its database before it listens. */
const LONGEST_WAIT = 15_000;
/** A server that does not use bestmatch may be one for metrics, which starts just before the app's. */
const WAIT_FOR_ANOTHER = 1000;
const POLL_INTERVAL = 20;

/**
 * Records the apps that a module makes and the servers that it starts. Create it before the module
 * runs.
 */
export class StartedApps {
  private readonly servers: Server[] = [];
  private readonly fastifyApps: { readonly server: Server }[] = [];
  private readonly expressApps: { readonly parent?: unknown }[] = [];

  constructor(express: ExpressModule | undefined) {
    divertListen((server) => this.servers.push(server));
    subscribe('fastify.initialization', (message) => {
      this.fastifyApps.push((message as { fastify: { server: Server } }).fastify);
    });
    if (express) recordMounts(express, (app) => this.expressApps.push(app));
  }

  /** The routes of the first server that listens. One that uses bestmatch goes before any other. */
  served(): Promise<Routing | undefined> {
    const appOf = (server: Server): unknown =>
      this.fastifyApps.find((app) => app.server === server) ?? server;
    return bestOf(this.servers.map(appOf));
  }

  /** Waits for `served`, until the module has nothing left to do or has taken too long. */
  async waitForServed(): Promise<Routing | undefined> {
    let deadline = Date.now() + LONGEST_WAIT;
    const idle = once(process, 'beforeExit').then(() => (deadline = 0));
    for (;;) {
      const served = await this.served();
      if (usesBestmatch(served)) return served;
      const found = (await this.wrapped()) ?? served;
      if (found) deadline = Math.min(deadline, Date.now() + WAIT_FOR_ANOTHER);
      if (Date.now() >= deadline) return found;
      await Promise.race([idle, setTimeout(POLL_INTERVAL, undefined, { ref: false })]);
    }
  }

  /** The app behind a listener that wraps it, as that of socket.io does. */
  private async wrapped(): Promise<Routing | undefined> {
    const isWrapper = (server: Server): boolean =>
      server.listeners('request').some((listener) => !stackOf(listener));
    if (!this.servers.some(isWrapper)) return undefined;
    return bestOf(this.expressApps.filter(({ parent }) => !parent));
  }
}

async function bestOf(values: readonly unknown[]): Promise<Routing | undefined> {
  const found: Routing[] = [];
  for (const value of values) {
    const routing = await routingOf(value);
    if (routing && routing.app.tables.length > 0) found.push(routing);
  }
  return found.find(usesBestmatch) ?? found[0];
}
