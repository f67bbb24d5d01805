// The data and its JSON Schemas, which both apps share.

const BOOKS = [
  { id: '1', title: 'Rivers', volume: 1 },
  { id: '7', title: 'Maps', volume: 2 },
];

const objectOf = (properties) => ({
  type: 'object',
  required: Object.keys(properties),
  properties,
});
const text = { type: 'string' };

exports.schemas = {
  oldBook: objectOf({ id: text, title: text }),
  book: objectOf({ id: text, title: text, volume: { type: 'integer' } }),
  ids: { type: 'array', items: objectOf({ id: text }) },
  missing: objectOf({ message: text }),
};

exports.findBook = (id) => BOOKS.find((book) => book.id === id);
exports.ids = BOOKS.map(({ id }) => ({ id }));
exports.csv = `id\n${BOOKS.map(({ id }) => `${id}\n`).join('')}`;
exports.missing = { message: 'There is no such book.' };

/** Before version 3, the volume was part of the title. */
exports.toOldBook = ({ id, title, volume }) => ({ id, title: `${title}, volume ${volume}` });

exports.featuredNotice = { since: '2026-03-01', link: 'https://example.com/api/featured' };
