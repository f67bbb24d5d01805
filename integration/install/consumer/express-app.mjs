import express from 'express';
import { router } from 'bestmatch/express';

const api = router();
api.get('/users/{id}', (req, res) => res.send(`user ${req.params.id}`));
api.get('/users/me', (req, res) => res.send('myself'));

export default express().use(api);
