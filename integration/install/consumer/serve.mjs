// Serves the app in the given file, asks it for two users and prints the answers.
import { once } from 'node:events';
import { createServer } from 'node:http';

const { default: app } = await import(`./${process.argv[2]}`);
await app.ready?.();
const server = app.server ?? createServer(app);
await once(server.listen(0, '127.0.0.1'), 'listening');
for (const id of ['me', '7']) {
  const response = await fetch(`http://127.0.0.1:${server.address().port}/users/${id}`);
  console.log(await response.text());
}
server.close();
server.closeAllConnections();
