import express from 'express';
import { router } from 'bestmatch/express';

const api = router({ trailingSlashMatch: 'redirect' });
api.get('/users/{id}', (req, res) => {
  // @ts-expect-error: no such variable
  res.json(req.params.name);
  res.json(req.params.id.toUpperCase());
});
express().use(api);
export const count: number = api.table.routes().length;
