import { hostVariables } from '../conditions/host';
import type { RouteOnPath } from '../conditions/rule';
import type { Conditions } from '../conditions/rules';
import { PathMatch } from '../path/path-match';
import type { Variant } from '../path/variant';
import type { Variables } from '../pattern/capture';
import type { ParsedRequest } from '../request/parsed-request';
import type { Answer, UserCaller } from '../request/user-calls';
import { viewOf } from '../request/view';
import type { RequestView } from '../types/request';
import type { TableRoute } from '../mapping/route';

/**
 * A route that fits a path, with the variants that fit. A candidate holds nothing of the request,
 * so the cache can keep it.
 */
export class Candidate<Handler = unknown> implements RouteOnPath {
  /** The best of `variants`. */
  readonly variant: Variant;
  /** These two are copied from the variant and the route, to save each request a memory read. */
  readonly added: Variant['added'];
  readonly conditions: Conditions;

  constructor(
    readonly route: TableRoute<Handler>,
    /** One variant for each pattern that fits, best first. */
    readonly variants: readonly Variant[],
  ) {
    this.variant = variants[0]!;
    this.added = this.variant.added;
    this.conditions = route.conditions;
  }

  get open(): boolean {
    return this.variant.pattern.open;
  }

  fit(request: ParsedRequest): PathMatch {
    return PathMatch.of(this.variant, request.path)!;
  }

  /** The extension that suffix matching cut off. */
  extension(request: ParsedRequest): string | undefined {
    return this.added === 'extension' ? this.fit(request).extension() : undefined;
  }

  stem(request: ParsedRequest): string | undefined {
    return this.added === 'extension' ? this.fit(request).stem() : undefined;
  }

  /** The variables of the path and of the host. */
  params(request: ParsedRequest): Variables {
    return this.withHostVariables(this.fit(request).params(), request);
  }

  withHostVariables(params: Variables, request: ParsedRequest): Variables {
    const { hosts } = this.conditions;
    return hosts
      ? { ...hostVariables(hosts, request.hostname, request.settings), ...params }
      : params;
  }

  ask<Subject, Result extends Answer>(
    question: UserCaller<Subject, Result>,
    subject: Subject,
    request: ParsedRequest,
  ): Result {
    const { userCalls } = request;
    return userCalls
      ? userCalls.make(question, subject, this, () => this.view(request))
      : question(subject, this.view(request));
  }

  view(request: ParsedRequest): RequestView {
    return viewOf(request, request.text, this.params(request));
  }
}
