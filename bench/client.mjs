import { connect } from 'node:net';

const CONNECTIONS = 32;

/**
 * Sends each request once over loopback, one at a time on each connection, and checks its answer.
 * Node's HTTP client is slower than the servers, which would then be measured half asleep.
 */
export function load(port, requests) {
  let next = 0;
  const run = (resolve, reject) => {
    const socket = connect(port, '127.0.0.1').setEncoding('latin1').on('error', reject);
    let request;
    let received;
    const sendNext = () => {
      request = requests[next++];
      received = '';
      if (request)
        socket.write(`${request.method} ${request.url} HTTP/1.1\r\nHost: localhost\r\n\r\n`);
      else socket.end(resolve);
    };
    socket.on('connect', sendNext).on('data', (chunk) => {
      received += chunk;
      const body = JSON.stringify({ id: request.id, value: request.values.at(-1) });
      if (received.endsWith(body)) sendNext();
      else if (/[}>]\s*$/.test(received)) reject(new Error(`Wrong answer for ${request.url}`));
    });
  };
  return Promise.all(Array.from({ length: CONNECTIONS }, () => new Promise(run)));
}
