export default 'audit of acme';
