const express = require('express');
const { router } = require('bestmatch/express');

module.exports = function createUsersApp(options) {
  const api = router(options);
  api.get({ path: '/users/{id}', version: '1' }, (req, res) => res.json({ user: req.params.id }));
  api.get({ path: '/users/{id}', version: '2+' }, (req, res) => {
    res.json({ user: { id: req.params.id } });
  });
  api.get({ path: '/debug', profile: 'dev' }, (req, res) => res.json({ host: 'express' }));
  return express().use(api);
};
