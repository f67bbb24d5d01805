module.exports = function isPrivate(mapping) {
  return !mapping.meta.public;
};
