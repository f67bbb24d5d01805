import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { declarationsOf, describeApi, ENTRIES, recordOf } from '../scripts/public-api';

describe('the record of the public API', () => {
  for (const entry of ENTRIES) {
    it(`is what ${entry} declares`, () => {
      const advice = "If the change is meant, run 'npm run api' and commit the result";
      const record = readFileSync(recordOf(entry), 'utf8').replaceAll('\r\n', '\n');
      expect(describeApi(declarationsOf(entry)), advice).to.equal(record);
    });
  }

  it('changes with a type, but not with a comment or the order', () => {
    const record = describeApi('type A = 1;\ninterface B { b: A }');
    expect(describeApi('/** B. */ interface B { b: A }\ntype A = 1;')).to.equal(record);
    expect(describeApi('type A = 1;\ninterface B { b?: A }')).to.not.equal(record);
  });
});
