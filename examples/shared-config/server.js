// Two services on two hosts, with one routing policy: bestmatch.config.yaml.
//
//   npm run build && node examples/shared-config/server.js
//
// EXPRESS_PORT and FASTIFY_PORT choose the ports; 0 takes a free one.
const { once } = require('node:events');
const { loadOptions } = require('bestmatch/config');
const createUsersApp = require('./express-app');
const createOrdersApp = require('./fastify-app');

const HOST = '127.0.0.1';

async function main() {
  const options = await loadOptions({ cwd: __dirname });

  const server = createUsersApp(options).listen(Number(process.env.EXPRESS_PORT || 3000), HOST);
  await once(server, 'listening');
  const users = `http://${HOST}:${server.address().port}`;

  const app = await createOrdersApp(options);
  const orders = await app.listen({ port: Number(process.env.FASTIFY_PORT || 3001), host: HOST });

  const api = options.contextPath ?? '';
  console.log(`Express: ${users}
Fastify: ${orders}

  curl -i ${users}${api}/users/7
  curl -i ${orders}${api}/ORDERS/7/
  curl ${users}${api}/users/7 -H 'X-API-Version: 2'
  curl ${orders}${api}/orders/7 -A ShopApp/2

Start again with BESTMATCH_VERSIONING__DEFAULT=2 or BESTMATCH_PROFILES=dev to change both.`);
}

main().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
