module.exports = { contextPath: '/cjs' };
