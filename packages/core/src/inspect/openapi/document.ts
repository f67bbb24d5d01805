import type { Route } from '../../types/result';

export interface OpenApiOptions {
  /** The API version to describe, in a table that has versions. By default, the table's default. */
  version?: string | undefined;
  /** OpenAPI's Info Object. `title` is `'API'` by default, and `version` that of the API. */
  info?: { title?: string; version?: string; [field: string]: unknown } | undefined;
  /** Chooses the routes to describe. */
  filter?: ((route: Route) => boolean) | undefined;
  /** OpenAPI's Components Object, such as `{ schemas, securitySchemes }`. */
  components?: Readonly<Record<string, Readonly<Record<string, unknown>>>> | undefined;
  /** OpenAPI's Server Objects, such as `[{ url: 'https://api.example.com' }]`. */
  servers?: readonly { readonly url: string; readonly [field: string]: unknown }[] | undefined;
  /** Writes `/v2/users` in place of `/v{version}/users`. */
  versionInPath?: boolean | undefined;
}

/** An OpenAPI 3.1 document, as plain data that is yours to add to. */
export type OpenApiDocument = {
  openapi: '3.1.0';
  info: { title: string; version: string; [field: string]: unknown };
  /** The servers from the option `servers`. */
  servers?: Server[];
  /** By path template, then by method in lower case. */
  paths: Record<string, Record<string, Operation>>;
  /** By kind, such as `schemas`, then by name: what schemas refer to, and what you gave. */
  components?: Record<string, Record<string, unknown>>;
  /** The routes of this version that OpenAPI cannot describe, if there are any. */
  'x-bestmatch-omitted'?: Omission[];
};

export interface Omission {
  /** Empty for a route that takes any. */
  method: string[];
  pattern: string;
  reason: string;
}

export interface Operation {
  operationId?: string;
  tags?: string[];
  deprecated?: boolean;
  servers?: Server[];
  parameters?: Parameter[];
  requestBody?: { content: Content; [field: string]: unknown };
  responses: Record<string, { description: string; content?: Content; [field: string]: unknown }>;
  /** What the operation's routes ask of a request that the other fields cannot say. */
  'x-bestmatch-conditions'?: string[];
  /** From the framework's schema, or from `openapi` in the mapping. */
  [field: string]: unknown;
}

export interface Server {
  url: string;
  description?: string;
  variables?: Record<string, { default: string }>;
}

export interface Parameter {
  name: string;
  in: 'path' | 'query' | 'header';
  required: boolean;
  schema: Schema;
  [field: string]: unknown;
}

export type Schema = Record<string, unknown>;

/** By media type. */
export type Content = Record<string, { schema?: Schema }>;
