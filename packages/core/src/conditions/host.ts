import { checkField } from '../errors/check';
import type { Settings } from '../options/settings';
import { align, segmentsOf, type Segments } from '../pattern/align';
import { capture, type Variables } from '../pattern/capture';
import type { ComparedPath } from '../pattern/compare';
import { namesIn, parse } from '../pattern/parse';
import type { Pattern } from '../pattern/pattern';
import { innerReplaces, Refusal, type Rule } from './rule';

const EXAMPLE = '{tenant}.example.com';

export const hostRule: Rule<readonly Pattern[], string> = {
  field: 'host',
  waivedForPreflight: false,
  // The host is tried before the method.
  countsForOtherMethods: true,
  check(item, { hostGrammar }) {
    const text = checkField.text('host', item, EXAMPLE);
    if (/:\d+$|^\w+:\/\//.test(text)) {
      checkField.fail('host', text, `Write the name without scheme or port, such as '${EXAMPLE}'.`);
    }
    return parse(text.replace(/\.$/, ''), hostGrammar).source;
  },
  combine: innerReplaces,
  compile: (items, { hostGrammar }) =>
    items.flatMap((item) => spellingsOf(parse(item, hostGrammar))),
  match: (patterns, { hostname }) => patterns.some((pattern) => fitsHost(pattern, hostname)),
  compare(a, b, { hostname, settings }) {
    if (!a || !b) return a ? -1 : 1;
    const [first, second] = [bestFit(a, hostname, settings)!, bestFit(b, hostname, settings)!];
    return settings.comparator(first, second, compared(hostname));
  },
  refuse: () => new Refusal(404, 'NOT_FOUND', 'This path is served under another host name.'),
  inputs: (patterns) => [{ kind: 'host', patterns }],
  // An HTTP cache keys on Host anyway. Behind a proxy, `varyHeader` adds X-Forwarded-Host.
  vary: () => [],
};

export function fitsHost(pattern: Pattern, hostname: string): boolean {
  return hostname !== '' && align(pattern, labelsOf(hostname, pattern)) !== undefined;
}

export function hostVariables(
  patterns: readonly Pattern[],
  hostname: string,
  settings: Settings,
): Variables {
  const pattern = bestFit(patterns, hostname, settings);
  if (!pattern) return {};
  const labels = labelsOf(hostname, pattern);
  return capture(pattern, labels, align(pattern, labels)!);
}

/**
 * Clients send `gärten` as `xn--grten-gra`, so such a pattern gives both spellings, ASCII first.
 */
function spellingsOf(pattern: Pattern): Pattern[] {
  const ascii = pattern.source.replace(/\{[^}]*\}|(?<=^|\.)[^.{}*?\\]+(?=\.|$)/g, (part) => {
    const isForeign = !part.startsWith('{') && /[^ -~]/.test(part);
    return isForeign && URL.canParse(`http://${part}`) ? new URL(`http://${part}`).hostname : part;
  });
  return ascii === pattern.source ? [pattern] : [parse(ascii, pattern.grammar), pattern];
}

function labelsOf(hostname: string, { grammar }: Pattern): Segments {
  return segmentsOf(hostname.split('.'), grammar);
}

function compared(hostname: string): ComparedPath {
  return { text: hostname, isEqualled: (pattern) => pattern.literal };
}

function bestFit(
  patterns: readonly Pattern[],
  hostname: string,
  { comparator }: Settings,
): Pattern | undefined {
  const fitting = patterns.filter((pattern) => fitsHost(pattern, hostname));
  return fitting.sort((a, b) => comparator(a, b, compared(hostname)))[0];
}

/** The names of the variables in a route's host patterns. */
export function hostVariableNames(hosts: readonly Pattern[] = []): string[] {
  return hosts.flatMap(({ segments }) => segments.flatMap(namesIn));
}
