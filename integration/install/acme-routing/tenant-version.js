export function create({ pinned } = { pinned: {} }) {
  return ({ headers }) => pinned[headers['x-tenant']];
}
