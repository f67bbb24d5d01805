import { hostRule, hostVariables } from '../conditions/host';
import type { Conditions } from '../conditions/rules';
import { Fit } from '../path/fit';
import type { Form } from '../path/form';
import type { Variables } from '../pattern/capture';
import type { Incoming } from '../request/incoming';
import type { RequestView } from '../request/view';
import type { TableRoute } from './route';

/**
 * A route that fits a path, with the forms in which it does. It holds nothing of the request, so
 * all paths of one kind can share it.
 */
export class Candidate<Handler = unknown> {
  /** The best of `forms`. */
  readonly form: Form;
  /** These two are copies, which spare each request a trip to memory. */
  readonly added: Form['added'];
  readonly conditions: Conditions;

  constructor(
    readonly route: TableRoute<Handler>,
    /** One for each pattern that fits, best first. */
    readonly forms: readonly Form[],
  ) {
    this.form = forms[0]!;
    this.added = this.form.added;
    this.conditions = route.conditions;
  }

  fit(request: Incoming): Fit {
    return Fit.of(this.form, request.path)!;
  }

  /** The extension that suffix matching cut off. */
  extension(request: Incoming): string | undefined {
    return this.added === 'extension' ? this.fit(request).extension() : undefined;
  }

  /** Those of the path, and of the host. */
  params(request: Incoming): Variables {
    return this.withHostVariables(this.fit(request).params(), request);
  }

  withHostVariables(params: Variables, request: Incoming): Variables {
    const hosts = this.conditions.of(hostRule);
    return hosts ? { ...hostVariables(hosts, request), ...params } : params;
  }

  view(request: Incoming): RequestView {
    request.viewed = true;
    const params = (): Variables => this.params(request);
    return {
      method: request.method,
      headers: request.headers,
      get path() {
        return request.text;
      },
      get params() {
        return params();
      },
      get query() {
        return request.query;
      },
    };
  }
}
