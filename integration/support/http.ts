import { request } from 'node:http';

/** Sends a target exactly as written to a local port. Supertest and `fetch` would tidy it first. */
export function send(port, { method = 'GET', url, headers = {}, body, agent }) {
  return new Promise((resolve, reject) => {
    const options = { host: '127.0.0.1', port, method, path: url, headers, agent: agent ?? false };
    const outgoing = request(options, (response) => {
      let text = '';
      response.setEncoding('utf8').on('data', (chunk) => (text += chunk));
      response.on('end', () => {
        const isJson = text !== '' && /json/.test(response.headers['content-type'] ?? '');
        resolve({
          status: response.statusCode,
          headers: response.headers,
          text,
          get body() {
            return isJson ? JSON.parse(text) : undefined;
          },
        });
      });
    });
    outgoing.on('error', reject).end(body);
  });
}
