const express = require('express');
const { router } = require('bestmatch/express');

const api = router();
api.get('/users/{id}', (req, res) => res.send(`user ${req.params.id}`));
api.get('/users/me', (req, res) => res.send('myself'));

module.exports = express().use(api);
