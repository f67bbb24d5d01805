import type { ConditionField } from '../../conditions/rule';
import { parseExpression, headersRule, queryRule } from '../../conditions/expression';
import { describeRanges, endsBelow, rangeFor, versionRule } from '../../conditions/version';
import { listOf, printable, quote } from '../../errors/text';
import { PatternRule } from '../../pattern/compare';
import type { ParsedRequest } from '../../request/parsed-request';
import type { Candidate } from '../../select/candidate';
import type { DecidingCriterion } from './deciding-criterion';

/** Why one route beats another, with the winner as its subject: "equals the path". */
export function advantage(
  { criterion, verdict }: DecidingCriterion,
  winner: Candidate,
  loser: Candidate,
  request: ParsedRequest,
): string {
  const [ours, theirs] = [winner.route.mapping, loser.route.mapping];
  switch (criterion) {
    case 'order':
      return `has the lower order, ${ours.order} against ${theirs.order}`;
    case 'path':
      return pathAdvantage(Math.abs(verdict), winner);
    case 'host':
      return theirs.host.length === 0 ? 'names a host' : 'has the more specific host';
    case 'query':
    case 'headers': {
      const noun = criterion === 'query' ? 'query' : 'header';
      return ours[criterion].length > theirs[criterion].length
        ? `has more ${noun} conditions`
        : `has more ${noun} conditions that name a value`;
    }
    case 'consumes':
      return theirs.consumes.length === 0
        ? 'says what it consumes'
        : 'names the Content-Type more exactly';
    case 'produces':
      return ours.produces.length === 0
        ? 'produces any type, and the request ranks any type first'
        : 'produces a type that comes first among those accepted';
    case 'version':
      return versionAdvantage(winner, loser, request);
    case 'method':
      return theirs.method.length === 0 ? 'names the method' : 'names HEAD itself';
    case 'conditions':
      return theirs.conditions.length === 0
        ? 'has a custom condition'
        : 'has the custom condition that ranks first';
    case 'as-written':
      return 'fits as written, with no suffix or slash added';
    case 'constraints':
      return 'has more constrained variables';
    case 'first-literal':
      return 'is no more specific, but has a literal segment first (a tie-break)';
    case 'text':
      return 'is no more specific, but its mapping sorts first (a tie-break)';
    case 'adding':
      return 'is no more specific, but was added first (a tie-break)';
  }
}

const PATH_ADVANTAGES: Record<(typeof PatternRule)[keyof typeof PatternRule], string> = {
  [PatternRule.notCatchAll]: 'is not a catch-all',
  [PatternRule.equalsPath]: 'equals the path',
  [PatternRule.notOpen]: 'does not end in ** or {*rest}',
  [PatternRule.fewerWildcards]: 'leaves less to variables and wildcards',
  [PatternRule.longer]: 'is the longer pattern',
  [PatternRule.fewerStars]: 'has fewer stars',
  [PatternRule.fewerVariables]: 'has fewer variables',
  [PatternRule.leftmost]: 'is more specific at the first segment that differs',
  [PatternRule.narrower]: 'is narrower in one segment and wider in none',
  [PatternRule.custom]: 'comes first by the custom comparator',
  [PatternRule.nativeMatcher]:
    'comes first, as a RegExp path ranks just above those that end in **',
  [PatternRule.morePatterns]: 'has more patterns that fit',
};

function pathAdvantage(rule: number, { variant }: Candidate): string {
  const reason = PATH_ADVANTAGES[rule as keyof typeof PATH_ADVANTAGES];
  return variant.added === 'nothing'
    ? reason
    : `${reason}, read as ${quote(variant.pattern.source)}`;
}

function versionAdvantage(winner: Candidate, loser: Candidate, request: ParsedRequest): string {
  const { format } = request.settings.versioning!;
  const [ours, theirs] = [winner, loser].map(({ conditions }) => {
    const ranges = conditions.of(versionRule);
    return ranges?.length ? rangeFor(ranges, request.version, format) : undefined;
  });
  if (!ours) return 'serves every version, and the other is neutral';
  if (!theirs) return 'has a version';
  return format.compare(ours.start, theirs.start) === 0
    ? 'covers the version asked for'
    : `starts at a later version, ${printable(ours.start.text)} against ${printable(theirs.start.text)}`;
}

/** What a route needs that a request lacks, with the route as its subject. */
export function shortfall(
  field: ConditionField,
  candidate: Candidate,
  request: ParsedRequest,
): string {
  const { mapping } = candidate.route;
  const sent = (value: string | undefined): string => (value ? quote(value) : 'none');
  const oneOf = (items: readonly string[]): string => listOf(items.map(quote));
  switch (field) {
    case 'host':
      return `needs the host ${oneOf(mapping.host)}; the request has ${sent(request.hostname)}`;
    case 'method':
      return mapping.method.length === 0
        ? 'names no method, so it takes all but OPTIONS'
        : `takes ${listOf(mapping.method)}; the request is ${printable(request.method)}`;
    case 'consumes':
      return `consumes ${oneOf(mapping.consumes)}; the request's Content-Type is ${sent(request.header('content-type'))}`;
    case 'produces':
      return `produces ${oneOf(mapping.produces)}; ${whatIsAccepted(candidate, request)}`;
    case 'query':
    case 'headers': {
      const rule = field === 'query' ? queryRule : headersRule;
      const failed = mapping[field].find(
        (text) => !rule.match([parseExpression(text)], request, candidate),
      )!;
      const { name } = parseExpression(failed);
      const value = field === 'query' ? request.query[name] : request.header(name);
      const has = value === undefined ? `no ${quote(name)}` : quote(`${name}=${value}`);
      return `needs ${quote(failed)} in the ${field}; the request has ${has}`;
    }
    case 'version': {
      const range = candidate.conditions.of(versionRule)!;
      const verb = endsBelow(range, request) ? 'serves only' : 'needs';
      const asked = request.version ? `asked for ${request.version.text}` : 'has no version';
      return printable(`${verb} ${describeRanges(range)}; the request ${asked}`);
    }
    case 'conditions': {
      const view = candidate.view(request);
      const { conditions } = mapping;
      const failed = conditions.slice(0, -1).find((condition) => !condition.match(view));
      return `needs its ${quote((failed ?? conditions.at(-1)!).kind)} condition to hold`;
    }
  }
}

function whatIsAccepted(candidate: Candidate, request: ParsedRequest): string {
  const { favorPathExtension, extensions, parameter, ignoreAcceptHeader, defaultTypes } =
    request.settings.negotiation;
  const extension = favorPathExtension ? candidate.extension(request) : undefined;
  if (extension && extensions.get(extension.toLowerCase())) {
    return `the request asks for the extension ${quote(extension)}`;
  }
  const format = parameter === undefined ? undefined : request.query[parameter];
  if (format) return `the request asks for ${quote(`${parameter}=${format}`)}`;
  const accept = ignoreAcceptHeader ? undefined : request.header('accept');
  return defaultTypes.length > 0 && (accept ?? '*/*') === '*/*'
    ? `the default type is ${listOf(defaultTypes.map(({ essence }) => quote(essence)))}`
    : `the request accepts ${quote(accept ?? '*/*')}`;
}
