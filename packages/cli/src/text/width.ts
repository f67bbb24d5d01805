const graphemes = new Intl.Segmenter();
/** East Asian text and emoji, less the half-width forms. */
const WIDE =
  /^(?![\uff61-\uffdc])[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u30ff\uff01-\uff60]/u;

/** How many columns of a terminal the text takes. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const { segment } of graphemes.segment(text)) width += WIDE.test(segment) ? 2 : 1;
  return width;
}

/** Where text may break, from the best place to the worst: at a space, in a path, anywhere. */
const SPLITTERS: readonly ((text: string) => string[])[] = [
  (text) => text.split(/(?<= )(?! )/),
  (text) => text.split(/(?=\/)|(?<=[,&])/),
  (text) => Array.from(graphemes.segment(text), ({ segment }) => segment),
];

/** Breaks text into lines of at most `width` columns. Only a word that is longer is broken. */
export function wrap(text: string, width: number): string[] {
  const fits = (part: string): boolean => widthOf(part.trimEnd()) <= width;
  const piecesOf = (part: string, level: number): string[] => {
    const split = SPLITTERS[level];
    return split && !fits(part) ? split(part).flatMap((one) => piecesOf(one, level + 1)) : [part];
  };
  const lines = [''];
  for (const piece of piecesOf(text, 0)) {
    const last = lines.at(-1)!;
    if (last === '' || fits(last + piece)) lines[lines.length - 1] = last + piece;
    else lines.push(piece);
  }
  return lines.map((line) => line.trimEnd());
}
