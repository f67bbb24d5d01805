import { checkField } from '../errors/check';
import { align, segmentsOf } from '../pattern/align';
import { capture, type Variables } from '../pattern/capture';
import type { ComparedPath } from '../pattern/compare';
import { parse } from '../pattern/parse';
import type { Pattern } from '../pattern/pattern';
import type { ParsedRequest } from '../request/parsed-request';
import { innerReplaces, Refusal, type Rule } from './rule';

const EXAMPLE = '{tenant}.example.com';

export const hostRule: Rule<readonly Pattern[], string> = {
  field: 'host',
  waivedForPreflight: false,
  check(item, { hostGrammar }) {
    const text = checkField.text('host', item, EXAMPLE);
    if (/:\d+$|^\w+:\/\//.test(text)) {
      checkField.fail('host', text, `Write the name without scheme or port, such as '${EXAMPLE}'.`);
    }
    return parse(text.replace(/\.$/, ''), hostGrammar).source;
  },
  combine: innerReplaces,
  compile: (items, { hostGrammar }) => items.map((item) => parse(item, hostGrammar)),
  match: (patterns, request) => bestFit(patterns, request) !== undefined,
  compare(a, b, request) {
    if (!a || !b) return a ? -1 : 1;
    const compared = comparedHost(request);
    return request.settings.comparator(bestFit(a, request)!, bestFit(b, request)!, compared);
  },
  refuse: () => new Refusal(404, 'NOT_FOUND', 'This path is served under another host name.'),
  // A cache keys on the host anyway.
  vary: () => [],
};

export function hostVariables(patterns: readonly Pattern[], request: ParsedRequest): Variables {
  const pattern = bestFit(patterns, request);
  if (!pattern) return {};
  const labels = segmentsOf(request.hostname.split('.'), pattern.grammar);
  return capture(pattern, labels, align(pattern, labels)!);
}

function comparedHost({ hostname }: ParsedRequest): ComparedPath {
  return { text: hostname, isEqualled: (pattern) => pattern.literal };
}

function bestFit(patterns: readonly Pattern[], request: ParsedRequest): Pattern | undefined {
  const { hostname, settings } = request;
  if (hostname === '') return undefined;
  const labels = segmentsOf(hostname.split('.'), settings.hostGrammar);
  const fitting = patterns.filter((pattern) => align(pattern, labels));
  return fitting.sort((a, b) => settings.comparator(a, b, comparedHost(request)))[0];
}
