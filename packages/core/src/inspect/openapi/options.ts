import { isSupported } from '../../conditions/resolve-version';
import { checkOption } from '../../errors/check';
import { BestmatchError } from '../../errors/error';
import { listOf, quote } from '../../errors/text';
import type { Version } from '../../options/version-format';
import { versionAdvice, type Versioning } from '../../options/versioning';
import type { MountedTable, WholeApp } from '../../whole-app/app';
import type { OpenApiDocument, OpenApiOptions, Server } from './document';
import { mapValues } from './schemas/keywords';

/** The options of `toOpenApi`, checked. */
export interface Asked {
  /**
   * The version to describe, for each table that needs one. The value is `undefined` for a table
   * that does not support the version. Only its routes without a version are then listed.
   */
  readonly versions: ReadonlyMap<MountedTable, Version | undefined>;
  readonly info: OpenApiDocument['info'];
  readonly filter: OpenApiOptions['filter'];
  readonly components: NonNullable<OpenApiOptions['components']>;
  readonly servers: readonly Server[];
  readonly versionInPath: boolean;
}

const KEYS = ['version', 'info', 'filter', 'components', 'servers', 'versionInPath'];
const COMPONENT_KINDS = [
  ...['schemas', 'responses', 'parameters', 'examples', 'requestBodies', 'headers'],
  ...['securitySchemes', 'links', 'callbacks', 'pathItems'],
];

export function checkOptions(given: unknown, app: WholeApp): Asked {
  const options = checkOption.object('', given, KEYS);
  const { filter, servers = [] } = options;
  if (filter !== undefined && typeof filter !== 'function') {
    const advice = "Write a function such as (route) => route.mapping.tags.includes('public').";
    checkOption.fail('filter', filter, advice);
  }
  if (!Array.isArray(servers) || servers.some((one) => typeof one?.url !== 'string')) {
    checkOption.fail('servers', servers, "Write a list such as [{ url: 'https://example.com' }].");
  }
  const versions = chooseVersions(options.version, app);
  const info = checkOption.object('info', options.info ?? {});
  const release = info.version ?? [...versions.values()].find(Boolean)?.text ?? '1';
  return {
    versions,
    info: {
      ...info,
      title: checkOption.text('info.title', info.title ?? 'API', 'Shop'),
      version: checkOption.text('info.version', release, '1.0'),
    },
    filter: filter as Asked['filter'],
    components: checkComponents(options.components ?? {}),
    servers,
    versionInPath: checkOption.choice('versionInPath', options.versionInPath, [false, true]),
  };
}

function checkComponents(given: unknown): Asked['components'] {
  const extensions = Object.keys(Object(given)).filter((key) => key.startsWith('x-'));
  const kinds = checkOption.object('components', given, [...COMPONENT_KINDS, ...extensions]);
  return mapValues(kinds, (named, kind) => {
    if (extensions.includes(kind)) return named;
    const key = `components.${kind}`;
    const wrong = Object.keys(checkOption.object(key, named ?? {})).find(
      (name) => !/^[\w.-]+$/.test(name),
    );
    const advice = 'Name a component with letters, digits, _, - and dots.';
    return wrong === undefined ? (named ?? {}) : checkOption.fail(key, wrong, advice);
  }) as Asked['components'];
}

/**
 * The routers of an app may have different versions. At least one must have the version asked for.
 */
function chooseVersions(given: unknown, { tables }: WholeApp): Asked['versions'] {
  const versioningOf = ({ engine }: MountedTable): Versioning => engine.settings.versioning!;
  // If no route reads the version, all versions serve the same routes, and none has to be chosen.
  const needsVersion = ({ starts, allRoutes }: Versioning): boolean =>
    given !== undefined || allRoutes || starts.highest !== undefined;
  const versioned = tables.filter((one) => versioningOf(one) && needsVersion(versioningOf(one)));
  const versions = new Map(
    versioned.map((one) => [one, versionToDescribe(versioningOf(one), given)]),
  );
  const lacking = versioned.filter((one) => !versions.get(one));
  if (given === undefined ? lacking.length === 0 : lacking.length < versioned.length) {
    return versions;
  }

  if (!lacking[0]) {
    const advice =
      'The table has no versioning option. For the version of the document, write info.version.';
    checkOption.fail('version', given, advice);
  }
  const supported = lacking.flatMap((one) => versioningOf(one).supported ?? []);
  const choices =
    supported.length > 0
      ? listOf([...new Set(supported.map(({ text }) => quote(text)))])
      : versionAdvice(versioningOf(lacking[0]).format);
  const advice = `A document describes one version. Write ${choices}.`;
  if (given !== undefined) checkOption.fail('version', given, advice);
  const message = `No version was given, and the API has no default. ${advice}`;
  throw new BestmatchError('BESTMATCH_INVALID_OPTION', message, { key: 'version' });
}

function versionToDescribe(versioning: Versioning, given: unknown): Version | undefined {
  const { format, supported, starts, aliases, default: fallback } = versioning;
  if (given !== undefined && typeof given !== 'string') return undefined;
  const wanted = given === undefined ? fallback : (aliases.get(given.toLowerCase()) ?? given);
  if (wanted === 'latest') return supported?.at(-1) ?? starts.highest;
  const version = typeof wanted === 'string' ? format.read(wanted) : wanted;
  return version && isSupported(version, versioning) ? version : undefined;
}
