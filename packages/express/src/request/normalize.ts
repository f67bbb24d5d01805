import { pathOf, searchOf, type Settings } from '#core/adapter';
import type { Handle, HostRequest } from '../host/router-package';
import type { Registry } from '../routes/registry';
import { baseOf, depthOf, entryOf, fullPath, withoutSegments } from './address';
import { lookUpUrl } from './lookup';
import { LEGACY_PARSING, respell } from './spelling';
import { meetTheSame, survey, type Sight } from './survey';

/**
 * Middleware that gives a request its canonical URL before any guard looks at it. It only saves
 * the second pass: whatever it leaves alone, the router still shows to the guards.
 */
export function normalizer(registry: Registry): Handle {
  const suspect = suspectPaths(registry.settings);
  const isItself = (sight: Sight): boolean => sight.id === normalize;

  const normalize: Handle = (req, _res, next) => {
    req.originalUrl ||= req.url;
    // An origin or a fragment changes how Express cuts the URL at a mount.
    const path = LEGACY_PARSING.test(req.url) ? undefined : fullPath(req);
    if (path !== undefined && suspect.test(path) && path === pathOf(entryOf(req))) {
      const canonical = canonicalPath(registry, req, path) ?? path;
      const staysInMount = `${canonical}/`.startsWith(`${baseOf(req)}/`);
      if (canonical !== path && staysInMount) {
        const ways = [survey(req, path, registry), survey(req, canonical, registry)] as const;
        if (meetTheSame(...ways, isItself)) respell(req, canonical);
      }
    }
    next();
  };
  return normalize;
}

function suspectPaths({ suffixPatternMatch, grammar }: Settings): RegExp {
  const characters = `%;${suffixPatternMatch ? '.' : ''}${grammar.caseSensitive ? '' : 'A-Z'}`;
  return new RegExp(`[${characters}]|//|./$`);
}

function canonicalPath(registry: Registry, req: HostRequest, path: string): string | undefined {
  const base = registry.settings.alwaysUseFullPath ? '' : mountOf(registry, req, path);
  if (base === undefined) return undefined;
  const below = withoutSegments(path, depthOf(base)) || '/';
  const canonical = lookUpUrl(registry, req, below + searchOf(req.url)).lead?.canonicalPath;
  return canonical === undefined || canonical === below ? undefined : base + canonical;
}

/** Where the path meets the router, which may be mounted further down than its middleware. */
function mountOf(registry: Registry, req: HostRequest, path: string): string | undefined {
  for (const sight of survey(req, path, registry)) {
    if (sight.kind === 'router' && sight.registry === registry) return sight.base;
  }
  return undefined;
}
