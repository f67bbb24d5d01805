import { Server } from 'node:net';

/**
 * Sends each server that the module starts to a free port on the loopback address. Its own port
 * is often taken by the running app, and a look at the routes should not put one on the network.
 */
export function divertListen(onServer: (server: Server) => void): void {
  const { listen } = Server.prototype;
  Server.prototype.listen = function (this: Server, ...args: unknown[]): Server {
    onServer(this);
    const callbacks = args.filter((argument) => typeof argument === 'function');
    return Reflect.apply(listen, this, [{ port: 0, host: '127.0.0.1' }, ...callbacks]) as Server;
  };
}
