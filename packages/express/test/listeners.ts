import { once } from 'node:events';
import { Agent, createServer } from 'node:http';
import { send } from '../../../integration/support/http';

/**
 * Runs `use` beside a local server whose listeners it chooses for each request, as in
 * `ask([app, metrics], 'POST /users')`. A request that hangs gets the status `'no answer'`.
 */
export async function withServer(use) {
  const server = createServer().setTimeout(5000).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const agent = new Agent({ keepAlive: true });
  try {
    return await use((listeners, target, headers, body) => {
      server.removeAllListeners('request');
      for (const listener of [listeners].flat()) {
        listener.set?.('env', 'test');
        server.on('request', listener);
      }
      const [url, method] = target.split(' ').reverse();
      return send(server.address().port, { method, url, headers, body, agent }).catch(() => ({
        status: 'no answer',
      }));
    });
  } finally {
    agent.destroy();
    server.close();
  }
}

/** The body of a 200, or else the status. */
export async function answerOf(listeners, ...request) {
  const { status, text } = await withServer((ask) => ask(listeners, ...request));
  return status === 200 ? text : status;
}
