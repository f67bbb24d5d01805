export default { contextPath: '/mjs' };
