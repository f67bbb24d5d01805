import { connect } from 'node:net';

const CONNECTIONS = 32;

/**
 * A client over loopback, whose connections stay open from one turn to the next. Node's HTTP client
 * is slower than the servers, which would then be measured half asleep.
 */
export function clientOf(port) {
  const sockets = Array.from({ length: CONNECTIONS }, () =>
    connect(port, '127.0.0.1').setEncoding('latin1'),
  );
  return {
    /** Sends each request once, one at a time on each connection, and checks its answer. */
    send(requests) {
      const waiting = requests.values();
      return Promise.all(sockets.map((socket) => sendOn(socket, waiting)));
    },
    close: () => sockets.forEach((socket) => socket.destroy()),
  };
}

function sendOn(socket, waiting) {
  return new Promise((resolve, reject) => {
    let request;
    let received;
    const sendNext = () => {
      request = waiting.next().value;
      received = '';
      if (request)
        socket.write(`${request.method} ${request.url} HTTP/1.1\r\nHost: localhost\r\n\r\n`);
      else resolve(socket.off('data', receive).off('error', reject));
    };
    const receive = (chunk) => {
      received += chunk;
      const body = JSON.stringify({ id: request.id, value: request.values.at(-1) });
      if (received.endsWith(body)) sendNext();
      else if (/[}>]\s*$/.test(received)) reject(new Error(`Wrong answer for ${request.url}`));
    };
    socket.on('data', receive).on('error', reject);
    sendNext();
  });
}
