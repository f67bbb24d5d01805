const LABELS = 170;
const BARS = 440;
const ROW = 22;

/** An SVG with a group of bars for each `{ title, bars: [{ name, value }] }`. The first bar is ours. */
export function barChart(caption, groups) {
  const parts = [`<text x="12" y="22" font-weight="bold">${caption}</text>`];
  let y = 30;
  for (const { title, bars } of groups) {
    parts.push(`<text x="12" y="${(y += ROW + 4)}" font-weight="bold">${title}</text>`);
    const most = Math.max(...bars.map(({ value }) => value));
    for (const [i, { name, value }] of bars.entries()) {
      const width = Math.round((value / most) * BARS);
      y += ROW;
      parts.push(
        `<text x="${LABELS - 8}" y="${y}" text-anchor="end">${name}</text>`,
        `<rect x="${LABELS}" y="${y - 13}" width="${width}" height="16" fill="${i === 0 ? '#1565c0' : '#b0b7bf'}"/>`,
        `<text x="${LABELS + width + 6}" y="${y}">${value.toFixed(2)}</text>`,
      );
    }
  }
  const size = `width="${LABELS + BARS + 60}" height="${y + ROW}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13">`,
    `<rect ${size} fill="white"/>`,
    ...parts,
    '</svg>\n',
  ].join('\n');
}
