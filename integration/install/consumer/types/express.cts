import express from 'express';
import { loadOptions } from 'bestmatch/config';
import { replaceRouter, router } from 'bestmatch/express';

const api = router({ trailingSlashMatch: 'redirect' });
api.get('/users/{id}', (req, res) => {
  // @ts-expect-error: no such variable
  res.json(req.params.name);
  res.json(req.params.id.toUpperCase());
});
api.get('/', (req, res) => res.json([req.routeMatch?.pattern, req.urlFor('home')]));
express().use(api);
export const app = replaceRouter(express()).get('/{id:int}', (req, res) => res.json(req.params.id));
export const configured = async () =>
  router({ ...(await loadOptions()), contextPath: process.env.BASE });
export const count: number = api.table.routes().length;
