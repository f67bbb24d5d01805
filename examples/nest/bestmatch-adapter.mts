import { ExpressAdapter } from '@nestjs/platform-express';
import type { Router } from 'bestmatch/express';
import express, { type RequestHandler } from 'express';

const VERBS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options', 'all'] as const;

/** Sends the controllers' routes to a router. Nest's middleware stays on the app, in front of it. */
export class BestmatchAdapter extends ExpressAdapter {
  private isMounted = false;

  constructor(private readonly api: Router) {
    // Nest runs a middleware once for a request, so it must see the canonical URL at once.
    super(express().use(api.normalize));

    for (const verb of VERBS) {
      const add = (path: string, handler: RequestHandler, ...more: RequestHandler[]) => {
        if (!this.isMounted || more.length > 0) return this.instance[verb](path, handler, ...more);
        // With a mapping, `all` is ranked too. Without `next`, a route is not taken for a guard.
        return api[verb]({ path }, (req, res) => handler(req, res, req.next!));
      };
      Object.assign(this, { [verb]: add });
    }
  }

  /** Nest calls this for each route of a controller, when all its middleware has been added. */
  override normalizePath(path: string) {
    if (!this.isMounted) this.use(this.api);
    this.isMounted = true;
    return super.normalizePath(path);
  }
}
