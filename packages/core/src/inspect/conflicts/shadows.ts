import { conditionsText, type Conditions } from '../../conditions/rules';
import { versionRule } from '../../conditions/version';
import type { Form } from '../../path/form';
import { segmentsOf } from '../../pattern/align';
import { Incoming } from '../../request/incoming';
import type { Engine } from '../../table/engine';
import { compareForms } from '../../table/rank';
import type { TableRoute } from '../../table/route';
import type { Entry } from '../../table/trie';
import { methodsOf } from '../sample/conditions';
import { samplePath } from '../sample/path';
import { coversConditions, coversPaths } from './covers';
import { forEachOverlap } from './overlaps';

/**
 * One request cannot show that a route never wins. A *shadow* of a route's form closes the gap: for
 * one method and version, it takes every request that the form takes, and ranks against it in the
 * same way on all of them. So if it wins one, it wins them all.
 */
export class Shadows<Handler> {
  /** The built-in comparators give one verdict for all paths. */
  private readonly anyRequest: Incoming;
  private readonly texts = new Map<Conditions, string>();
  private overlaps: Map<TableRoute, Entry[]> | undefined = undefined;

  constructor(private readonly engine: Engine<Handler>) {
    this.anyRequest = new Incoming({}, engine.settings);
  }

  of(route: TableRoute<Handler>, form: Form): TableRoute<Handler>[] {
    const { trie, settings } = this.engine;
    // A shadow fits every path of the form, so any one of them finds it.
    const values = samplePath(form.pattern);
    if (!values) return [];
    return trie
      .collect(segmentsOf(values, settings.grammar))
      .filter((entry) => this.isShadow(entry, route, form))
      .map((entry) => entry.route);
  }

  private isShadow(entry: Entry, route: TableRoute, form: Form): boolean {
    const { settings } = this.engine;
    const { route: rival, written } = entry;
    const [ours, theirs] = [route.mapping, rival.mapping];
    if (rival === route || theirs.order > ours.order || route.repeats(rival)) return false;
    if (theirs.method.length > 0 && !theirs.method.some((name) => takes(ours.method, name))) {
      return false;
    }
    const byOrder = theirs.order < ours.order;
    if (!byOrder && settings.customComparator) return false;
    const verdictOn = (other: Form): number => compareForms(other, form, this.anyRequest);
    const forms = entry.formsUnder(settings);
    // The cheap tests go first, since a path may have hundreds of routes that differ in a condition.
    const closest = byOrder ? -1 : Math.min(...forms.map(verdictOn));
    if (closest > 0 || (closest === 0 && !this.tiesAlike(rival, route))) return false;
    if (!this.startsNoLater(rival, route) || !coversConditions(rival, route)) return false;
    const covering = forms.findIndex((other) => coversPaths(other, form));
    if (covering < 0) return false;

    // The rival is ranked in its first form that fits, which may come before the covering one.
    const tried = written.pattern.sameShape(form.written.pattern)
      ? [forms[covering]!]
      : forms.slice(0, covering + 1).filter((other) => !endDifferently(other, form));
    // An extension that is cut off stands in for Accept, for that route alone.
    const readsAlike = (other: Form): boolean =>
      theirs.produces.length === 0 || (other.added === form.added && other.listed === form.listed);
    if (!tried.every(readsAlike)) return false;
    if (byOrder) return true;

    const ranksAlike =
      tried.every((other) => verdictOn(other) < 0) ||
      (tried.length === 1 && verdictOn(tried[0]!) === 0 && this.tiesAlike(rival, route));
    return ranksAlike && !this.mayCircle(route, form, tried);
  }

  private startsNoLater(rival: TableRoute, route: TableRoute): boolean {
    const [theirs, ours] = [rival.conditions.of(versionRule), route.conditions.of(versionRule)];
    if (!theirs || !ours) return !theirs;
    const { format } = this.engine.settings.versioning!;
    return this.triesEachVersion(route) || format.compare(theirs.start, ours.start) <= 0;
  }

  /** Whether the steps after the path give one verdict for all requests of a method and version. */
  private tiesAlike(rival: TableRoute, route: TableRoute): boolean {
    if (route.patterns.length > 1 || this.textOf(rival) !== this.textOf(route)) return false;
    const [theirs, ours] = [rival.conditions.of(versionRule), route.conditions.of(versionRule)];
    if (!theirs || !ours || this.triesEachVersion(route)) return true;
    const { format } = this.engine.settings.versioning!;
    const lastsAsLong = !theirs.end || (!!ours.end && format.compare(ours.end, theirs.end) <= 0);
    return lastsAsLong && format.compare(theirs.start, ours.start) === 0;
  }

  /** A route's conditions, method and version aside. */
  private textOf({ mapping, conditions }: TableRoute): string {
    let text = this.texts.get(conditions);
    if (text === undefined) {
      text = conditionsText({ ...mapping, method: [], version: undefined });
      this.texts.set(conditions, text);
    }
    return text;
  }

  /** A `supported` list leaves a few versions to try. A preflight is ranked without one. */
  private triesEachVersion(route: TableRoute): boolean {
    return !!this.engine.settings.versioning?.supported && !methodsOf(route).includes('OPTIONS');
  }

  /** A route that is always beaten can still win a circle, by beating one that beats its rival. */
  private mayCircle(route: TableRoute, form: Form, rivals: readonly Form[]): boolean {
    const verdict = (a: Form, b: Form): number => compareForms(a, b, this.anyRequest);
    const closesCircle = (third: Form, rival: Form): boolean => {
      const steps = [verdict(form, third), verdict(third, rival), verdict(rival, form)];
      return third.written !== rival.written && Math.max(...steps) <= 0 && Math.min(...steps) < 0;
    };
    return this.overlapsOf(route).some(
      (entry) =>
        entry.route.mapping.order === route.mapping.order &&
        entry
          .formsUnder(this.engine.settings)
          .some((third) => rivals.some((rival) => closesCircle(third, rival))),
    );
  }

  private overlapsOf(route: TableRoute): readonly Entry[] {
    if (!this.overlaps) {
      const overlaps = new Map<TableRoute, Entry[]>(this.engine.routes.map((own) => [own, []]));
      forEachOverlap(this.engine.trie, (a, b) => {
        overlaps.get(a.route)!.push(b);
        overlaps.get(b.route)!.push(a);
      });
      this.overlaps = overlaps;
    }
    return this.overlaps.get(route)!;
  }
}

function takes(methods: readonly string[], method: string): boolean {
  return methods.includes(method) || (method === 'GET' && methods.includes('HEAD'));
}

/** Whether what was added to two forms shows that no path fits both. */
function endDifferently(a: Form, b: Form): boolean {
  if (a.listed !== undefined && b.listed !== undefined) {
    const [first, second] = [`.${a.listed}`.toLowerCase(), `.${b.listed}`.toLowerCase()];
    return !first.endsWith(second) && !second.endsWith(first);
  }
  const last = a.pattern.segments.at(-1)!;
  const needsText = last.kind === 'mixed' || (last.kind === 'literal' && last.text !== '');
  return (
    b.added === 'slash' &&
    a.added !== 'slash' &&
    (needsText || (last.kind === 'variable' && !a.written.host?.emptyVariables))
  );
}
