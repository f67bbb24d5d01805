import { expect } from 'chai';
import fc from 'fast-check';
import { runs } from '../../../integration/support/runs';
import { columns } from '../src/text/columns';
import { widthOf } from '../src/text/width';

describe('a table on a narrow screen', () => {
  const lay = (rows, width, main = 1) => columns(rows, { width, colour: false }, { main });

  it('keeps its columns, and breaks a long path before a slash', () => {
    const rows = [
      ['GET', '/users/{id}', 'app.js:2'],
      ['GET', '/repos/{owner}/{repo}/issues/{number}', 'app.js:3'],
      ['GET', '/repos/{owner}/{repo}/issues/{number}/comments/{id}', 'app.js:4'],
    ];
    expect(lay(rows, 48)).to.eql([
      'GET  /users/{id}                        app.js:2',
      'GET  /repos/{owner}/{repo}/issues/{number}',
      '                                        app.js:3',
      'GET  /repos/{owner}/{repo}/issues/{number}',
      '     /comments/{id}                     app.js:4',
    ]);
  });

  it('has no line that is too wide, and loses no text', () => {
    const cell = fc.string({ unit: fc.constantFrom(...'abc /,名'), maxLength: 70, size: 'max' });
    const rows = fc.array(fc.tuple(cell, cell, cell, cell), { maxLength: 4 });
    const letters = (texts) => texts.join('').replaceAll(' ', '');
    fc.assert(
      fc.property(rows, fc.integer({ min: 20, max: 160 }), fc.nat(3), (all, width, main) => {
        const lines = lay(all, width, main);
        for (const line of lines) expect(widthOf(line), line).to.be.at.most(width);
        expect(letters(lines)).to.equal(letters(all.flat()));
      }),
      runs(200),
    );
  });
});
