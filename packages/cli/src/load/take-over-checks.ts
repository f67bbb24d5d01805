import { Engine, StartupCheck } from '#core/tooling';

const checks = new Set<StartupCheck>();

/**
 * Makes every route record its location, and keeps the start-up checks from logging or stopping the
 * app. The command cannot set the app's options, so it patches the classes in its own process.
 */
export function takeOverChecks(): void {
  Engine.prototype.recordsLocation = () => true;
  StartupCheck.prototype.run = function (this: StartupCheck): void {
    checks.add(this);
  };
}

/** What the adapters would have reported besides conflicts, such as a lost guard. */
export function adapterFindings(): string[] {
  return [...checks].flatMap((check) => check.findings());
}

/** The adapters' findings that never stop a start. */
export function adapterWarnings(): string[] {
  return [...checks].flatMap((check) => check.warnings());
}
