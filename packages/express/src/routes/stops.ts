import { PathMatch, type Variant } from '#core/adapter';
import type { Layer } from '../host/router-package';
import type { Leniency, MountFit, MountPath, Subject } from './mount-path';
import type { Registry } from './registry';
import type { Scope } from './scope';

/** Anything that a router may run for a request. */
interface Stop {
  /** In the order of adding. */
  readonly position: number;
  readonly scope: Scope;
  readonly layer: Layer;
}

/** A ranked route: what the table holds as a handler. */
export interface Endpoint extends Omit<Stop, 'layer'> {
  /** There from its first handler on, when its full pattern is known. */
  layer: Layer | undefined;
}

/** A group's paths, for a request that one of its routes takes and for any other. */
export interface Reach<Path> {
  readonly member: readonly Path[];
  readonly stranger: readonly Path[];
}

/** A `use` that fits every request of its scope. */
export interface Everywhere extends Stop {
  readonly kind: 'everywhere';
  readonly inner: Registry | undefined;
}

/** A `use` with a path. */
export interface Mount extends Stop {
  readonly kind: 'mount';
  readonly paths: Reach<MountPath>;
  /** If what is mounted is a router of ours. */
  readonly inner: Registry | undefined;
}

/** An `all` with a plain path. */
export interface PlainAll extends Stop {
  readonly kind: 'all';
  readonly variants: Reach<Variant>;
  /** The rest of its `route()` chain, which runs these handlers itself. */
  readonly chain: Endpoint;
}

/** What runs in the order of adding, because people write guards with it. */
export type Middleware = Everywhere | Mount | PlainAll;

export function fitMount(
  paths: readonly MountPath[],
  subject: Subject,
  leniency: Leniency,
): MountFit | undefined {
  for (const path of paths) {
    const fit = path.fit(subject, leniency);
    if (fit) return fit;
  }
  return undefined;
}

export function fitAll(variants: readonly Variant[], subject: Subject): PathMatch | undefined {
  for (const variant of variants) {
    const fit = PathMatch.of(variant, subject.read());
    if (fit) return fit;
  }
  return undefined;
}
