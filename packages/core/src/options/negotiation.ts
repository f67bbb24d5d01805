import { checkOption } from '../errors/check';
import { parseMediaType, type MediaType } from '../http/media-type';
import { mimeTypes } from '../libraries/on-demand';

export interface Negotiation {
  readonly favorPathExtension: boolean;
  /** The query key that stands in for Accept, if `favorParameter` is on. */
  readonly parameter: string | undefined;
  readonly ignoreAcceptHeader: boolean;
  readonly defaultTypes: readonly MediaType[];
  /**
   * The known extensions in lower case, with their types. An extension from `suffixPatternMatch`
   * has no type if `mime-types` does not know it.
   */
  readonly extensions: ReadonlyMap<string, MediaType | undefined>;
}

const KEY = 'contentNegotiation';
const KEYS = [
  'favorPathExtension',
  'favorParameter',
  'parameterName',
  'ignoreAcceptHeader',
  'defaultContentType',
  'mediaTypes',
];
/** The types are written here, so that an app with no other extension never loads `mime-types`. */
const ALWAYS_KNOWN = new Map([
  ['json', 'application/json'],
  ['xml', 'application/xml'],
  ['csv', 'text/csv'],
  ['txt', 'text/plain'],
  ['yaml', 'text/yaml'],
]);

export function resolveNegotiation(given: unknown = {}, suffixes: readonly string[]): Negotiation {
  const options = checkOption.object(KEY, given, KEYS);
  const flag = (key: string, fallback: boolean): boolean =>
    checkOption.choice(`${KEY}.${key}`, options[key], [fallback, !fallback]);
  const { parameterName = 'format', mediaTypes = {} } = options;

  const extensions = new Map<string, MediaType | undefined>();
  for (const extension of [...ALWAYS_KNOWN.keys(), ...suffixes]) {
    const type = ALWAYS_KNOWN.get(extension) ?? mimeTypes().lookup(extension);
    extensions.set(extension.toLowerCase(), parseMediaType(type || ''));
  }
  for (const [name, type] of Object.entries(checkOption.object(`${KEY}.mediaTypes`, mediaTypes))) {
    const key = `${KEY}.mediaTypes.${name}`;
    extensions.set(checkExtension(key, name).toLowerCase(), checkMediaType(key, type));
  }

  const parameter = checkOption.text(`${KEY}.parameterName`, parameterName, 'format');
  const defaultKey = `${KEY}.defaultContentType`;
  return {
    favorPathExtension: flag('favorPathExtension', true),
    parameter: flag('favorParameter', false) ? parameter : undefined,
    ignoreAcceptHeader: flag('ignoreAcceptHeader', false),
    defaultTypes: checkOption
      .texts(defaultKey, options.defaultContentType, 'application/json')
      .map((type) => checkMediaType(defaultKey, type)),
    extensions,
  };
}

/** Checks an extension, and gives it without a leading dot: `.json` and `json` both give `json`. */
export function checkExtension(key: string, text: string): string {
  return (
    /^\.?([\w+-]+(?:\.[\w+-]+)*)$/.exec(text)?.[1] ??
    checkOption.fail(key, text, "Write each extension alone, such as 'json'.")
  );
}

function checkMediaType(key: string, text: unknown): MediaType {
  return (
    (typeof text === 'string' ? parseMediaType(text) : undefined) ??
    checkOption.fail(key, text, "Write a media type such as 'application/json'.")
  );
}
