import { errorIn } from './origin';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32';

/**
 * Finds the encoding from the byte-order mark. Without a mark, the first character is taken to be
 * ASCII, and its zero bytes show the encoding.
 */
export function encodingOf([a, b, c, d]: Uint8Array): Encoding {
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return 'utf-32';
  if (a === 0 || (a === 0xfe && b === 0xff)) return 'utf-16be';
  if (b === 0 || (a === 0xff && b === 0xfe)) return 'utf-16le';
  return 'utf-8';
}

/** The text with no byte-order mark and with `\n` line ends. A bad byte becomes U+FFFD. */
export function decode(bytes: Buffer, file: string): string {
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-32') throw errorIn(file, 'The file is in UTF-32. Save it as UTF-8.');
  const text = new TextDecoder(encoding).decode(bytes);
  // A file may have several marks, since some tools add one without looking.
  return text.replace(/^\uFEFF+/, '').replace(/\r\r?\n|\r/g, '\n');
}
