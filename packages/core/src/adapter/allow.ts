import { hostRule } from '../conditions/host';
import { allowList, methodRule, takesMethod } from '../conditions/method';
import { NOT_FOUND } from '../conditions/rule';
import type { Engine } from '../engine/engine';
import { listOf } from '../errors/text';
import type { TableRoute } from '../mapping/route';
import { ParsedRequest } from '../request/parsed-request';
import type { Candidate } from '../select/candidate';
import { toMiss } from '../select/decide';
import type { RouteRequest } from '../types/request';
import type { Miss } from '../types/result';

/** What a framework knows of a request's methods, and the table does not. */
export interface MethodFacts {
  /** Whether the framework would let the route run for this method. */
  serves(route: TableRoute, method: string): boolean;
  /** The methods for which a route outside the table takes the request. */
  readonly elsewhere: readonly string[];
}

/** A 405, or the automatic answer to OPTIONS, with an `Allow` that lists only what is served. */
export function withAllowedMethods(
  miss: Miss,
  engine: Engine<unknown>,
  source: RouteRequest,
  { serves, elsewhere }: MethodFacts,
): Miss {
  const request = new ParsedRequest(source, engine.settings);
  const listed = miss.headers.allow!.split(', ');
  const candidates: Candidate[] = [];
  const served: string[][] = [];
  engine.matchInFull(request, (candidate, rule) => {
    const { route } = candidate;
    const own = listed.filter(
      (method) => takesMethod(route.mapping.method, method) && serves(route, method),
    );
    if (rule === hostRule || own.length === 0) return;
    candidates.push(candidate);
    served.push(own);
  });

  // Without the routes that the framework would not run, the answer may be a plain 404.
  const values = served.map((own) => ({ listed: own, takesOptions: false }));
  const { allow: outdated, ...headers } = miss.headers;
  if (served.length === 0 || methodRule.refuse(values, request, candidates) === NOT_FOUND) {
    return { ...toMiss(NOT_FOUND), headers };
  }

  const allow = allowList([...served.flat(), ...elsewhere]);
  const word = miss.status === 204 ? 'and' : 'or';
  return {
    ...miss,
    headers: { ...headers, allow: allow.join(', ') },
    detail: miss.detail.replace(listOf(listed, word), () => listOf(allow, word)),
  };
}
