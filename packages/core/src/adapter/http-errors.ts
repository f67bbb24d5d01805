import type createError from 'http-errors';
import { once } from '../libraries/on-demand';

/** `http-errors` is not in `libraries/`, since it needs Node and only adapters use it. */
// eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on the first error
export const httpErrors = once<typeof createError>(() => require('http-errors'));
