import { expect } from 'chai';
import { decideUrl } from '../src/canonical-url/decide';

/** `/%61dmin` for the route `/admin`, in an ordinary app. Each row says what is different. */
const USUAL = {
  difference: 'other',
  guards: 'agree',
  isWantedAsSent: false,
  isFallback: false,
  normalizes: false,
  isAppRoute: false,
  wasSeen: false,
  hasPassedOn: false,
  canRestart: true,
};
const preserved = { difference: 'preserved' };
const caseOrSlash = { difference: 'case-or-slash' };

// prettier-ignore
const ROWS = {
  entrance: [
    ['keep', 'a canonical URL', { difference: 'none' }],
    ['rewrite', 'another spelling that nothing has seen', {}],
    ['restart', 'one that something has seen', { wasSeen: true }],
    ['keep', 'one that cannot restart, for the handler to judge', { wasSeen: true, canRestart: false }],
    ['keep', 'one that express.static may want', { isWantedAsSent: true }],
    ['keep', 'one that only a catch-all takes', { isFallback: true }],
    ['rewrite', 'any of those behind normalize', { normalizes: true, isWantedAsSent: true, isFallback: true }],
    ['keep', 'a spelling that preserveUrl allows', preserved],
    ['rewrite', 'that spelling, if a guard would miss it', { ...preserved, guards: 'disagree' }],
    ['keep', "that spelling, for the app's own route too", { ...preserved, isAppRoute: true }],
    ['keep', 'another case or a final slash', caseOrSlash],
    ['rewrite', 'that case, if a guard would miss it', { ...caseOrSlash, guards: 'disagree' }],
    ['rewrite', "that case, for the app's own route", { ...caseOrSlash, isAppRoute: true }],
    ['keep', 'that case and route, if it would take a restart', { ...caseOrSlash, isAppRoute: true, wasSeen: true }],
    ['keep', 'that case and route, if express.static may want it', { ...caseOrSlash, isAppRoute: true, isWantedAsSent: true }],
  ],
  handler: [
    ['keep', 'a canonical URL', { difference: 'none' }],
    ['restart', 'another spelling', {}],
    ['restart', 'one that something in front might have wanted', { isWantedAsSent: true, isFallback: true }],
    ['refuse', 'one that cannot restart', { canRestart: false }],
    ['keep', 'one that the handler has passed on before', { hasPassedOn: true, canRestart: false }],
    ['keep', 'a spelling that preserveUrl allows', preserved],
    ['keep', 'that spelling, though some guards are hidden', { ...preserved, guards: 'unknown' }],
    ['restart', 'that spelling, if a guard has missed it', { ...preserved, guards: 'disagree' }],
    ['keep', 'another case or a final slash', caseOrSlash],
    ['restart', 'that case, if some guards are hidden', { ...caseOrSlash, guards: 'unknown' }],
    ['restart', 'that case, if a guard has missed it', { ...caseOrSlash, guards: 'disagree' }],
  ],
  exit: [
    ['keep', 'a URL that has not changed', { difference: 'none', isWantedAsSent: true }],
    ['keep', 'a changed URL that nothing behind wants as sent', {}],
    ['restart', 'one that something behind does', { isWantedAsSent: true }],
    ['keep', 'that URL, if it cannot restart', { isWantedAsSent: true, canRestart: false }],
  ],
};

describe('The decision about a URL', () => {
  for (const [moment, rows] of Object.entries(ROWS)) {
    for (const [decision, title, facts] of rows) {
      it(`at the ${moment} is '${decision}' for ${title}`, () => {
        expect(decideUrl({ ...USUAL, moment, ...facts })).to.equal(decision);
      });
    }

    it(`at the ${moment} reads no other fact for a canonical URL`, () => {
      const facts = new Proxy(
        { moment, difference: 'none' },
        { get: (known, name) => known[name] ?? expect.fail(`It read ${String(name)}.`) },
      );
      expect(decideUrl(facts)).to.equal('keep');
    });
  }
});
