import type { Request, RequestHandler } from 'express';
import type { Interceptor, LinkPrefix, Options } from 'bestmatch';
import { adapterSettings, BestmatchError, checkOption, quote, type Settings } from '#core/adapter';
import type { MatchOptions } from './framework/router-package';

export interface RouterOptions extends Options {
  /** `req.params` also holds the variables of the path that the router is mounted on. */
  mergeParams?: boolean;
  /** A trailing slash counts, in Express's syntax too. It overrides `trailingSlashMatch: true`. */
  strict?: boolean;
  /** Middleware that runs right before the routes it applies to, in routers mounted below too. */
  interceptors?: readonly Interceptor<RequestHandler>[] | undefined;
  linkPrefix?: LinkPrefix<Request> | undefined;
}

/**
 * Options under which a router imitates Express 5. To move an app, prefer `presetFor`.
 *
 * @example
 * const api = router({ ...expressDefaults, mergeParams: true });
 */
export const expressDefaults = Object.freeze({
  syntax: 'host',
  caseSensitive: false,
  trailingSlashMatch: true,
  removeSemicolonContent: false,
  onMismatch: 'next',
  preserveUrl: true,
  comparator: 'narrowest',
} as const) satisfies RouterOptions;

/** What `require('express')` gives, in version 4 or 5. */
export interface ExpressModule {
  Router(options?: { caseSensitive?: boolean; strict?: boolean; mergeParams?: boolean }): unknown;
}

/** What `presetFor` gives. */
export interface Preset extends Omit<typeof expressDefaults, 'syntax'> {
  readonly express: ExpressModule;
}

/**
 * Options under which nothing that worked in Express changes. The app's own Express reads the paths
 * and runs the layers. A narrower route runs only where an earlier one had made it dead.
 *
 * @example
 * const app = replaceRouter(express(), presetFor(express));
 * const api = router({ ...presetFor(express), mergeParams: true });
 */
export function presetFor(express: ExpressModule): Preset {
  const { syntax: _syntax, ...others } = expressDefaults;
  return Object.freeze({ ...others, express: checkExpress(express) });
}

function checkExpress(given: unknown): ExpressModule {
  if (typeof Object(given).Router === 'function') return given as ExpressModule;
  const message = `presetFor needs Express itself, not ${quote(given)}. Write presetFor(express), with what require('express') gives.`;
  throw new BestmatchError('BESTMATCH_INVALID_SETUP', message);
}

export interface RouterSettings {
  readonly settings: Settings;
  readonly matchOptions: MatchOptions;
  /** Set under `presetFor`. */
  readonly express: ExpressModule | undefined;
}

/** Checks the options of a router or an app. */
export function readOptions(
  options: RouterOptions & Partial<Pick<Preset, 'express'>>,
): RouterSettings {
  const given = adapterSettings(options, {}, ['mergeParams', 'strict', 'express']);
  const strict = checkOption.choice('strict', options.strict, [false, true]);
  const mergeParams = checkOption.choice('mergeParams', options.mergeParams, [false, true]);
  const express = options.express === undefined ? undefined : checkExpress(options.express);
  for (const key of express ? (['contextPath', 'alwaysUseFullPath'] as const) : []) {
    const advice =
      "Under presetFor, Express reads the paths. Mount the router instead: app.use('/api', api).";
    if (given[key]) checkOption.fail(key, options[key], advice);
  }
  for (const [i, { handler }] of given.interceptors?.list.entries() ?? []) {
    const advice =
      'Express takes a function with four parameters for error middleware. Write (req, res, next).';
    if (handler.length > 3) checkOption.fail(`interceptors.${i}.handler`, handler, advice);
  }

  const overridden = strict && given.trailingSlashMatch === true;
  const settings = overridden ? { ...given, trailingSlashMatch: false } : given;
  const matchOptions = { caseSensitive: settings.grammar.caseSensitive, strict, mergeParams };
  return { settings, matchOptions, express };
}
