import fc from 'fast-check';

const mostly = (usual, ...others) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(usual) }, fc.constantFrom(...others));

const escapeAt = (text, at) =>
  `${text.slice(0, at)}%${text.charCodeAt(at).toString(16)}${text.slice(at + 1)}`;

function respelledSegment(text) {
  const spellings = [text.toUpperCase(), escapeAt(text, 0), escapeAt(text, text.length - 1)];
  return fc
    .tuple(
      mostly('/', '/', '/', '/', '//', '//', '/;x/', '/./', '/x/../', '/%2e/', '%2F', '\\'),
      mostly(text, ...spellings, escapeAt(text.toUpperCase(), 0)),
      mostly('', ';', ';x=1', ';jsessionid=1', ';a=b;c', '%3Bx'),
    )
    .map((parts) => parts.join(''));
}

/** Request targets that are, or look like, other spellings of a path such as `/admin/secret`. */
export function respellings(path) {
  return fc
    .tuple(
      mostly('', '', 'http://localhost', 'HTTP://localhost:80'),
      fc.tuple(...path.slice(1).split('/').map(respelledSegment)),
      mostly(
        '',
        '.json',
        '.JSON',
        '.bat',
        '.json.json',
        '%2Ejson',
        '.',
        '/',
        '//',
        '/;x',
        '.json;x',
      ),
      mostly('', '?a=1', '?', '#top', '?a=/b#c'),
    )
    .map(([origin, segments, ending, tail]) => {
      return origin + segments.join('').replace(/^(%2F|\\)/, '/') + ending + tail;
    });
}

/** Every mix of the options that widen what a pattern accepts. */
export const lenientOptions = fc.record({
  caseSensitive: fc.boolean(),
  suffixPatternMatch: fc.constantFrom(false, true, ['json']),
  trailingSlashMatch: fc.constantFrom(false, true, 'redirect'),
  removeSemicolonContent: fc.boolean(),
  ignoreDuplicateSlashes: fc.boolean(),
});
