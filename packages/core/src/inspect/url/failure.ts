import { BestmatchError } from '../../errors/error';
import { nearest, quote } from '../../errors/text';

/** Throws, with a sentence that says why no URL can be built. */
export type Fail = (why: string) => never;

export function failureFor(name: string): Fail {
  return (why) => {
    const message = `No URL can be built for ${quote(name)}. ${why}`;
    throw new BestmatchError('BESTMATCH_CANNOT_BUILD_URL', message);
  };
}

export function failOnUnknownName(name: string, known: Iterable<string>): never {
  const meant = nearest(String(name), known);
  const advice = meant ? `Did you mean ${quote(meant)}?` : 'Give one a name in its mapping.';
  return failureFor(name)(`No route has that name. ${advice}`);
}
