import { createRouteTable, type Options } from 'bestmatch';
import { loadOptions, loadStrategies, type Config } from 'bestmatch/config';

export const config: Config = { extends: 'acme-routing', versioning: { default: '2' } };
// @ts-expect-error: no such option
export const misspelt: Config = { caseSensitve: false };

const options: Options = await loadOptions({ overrides: { contextPath: null } });
const result = createRouteTable<number>(options).match({ url: '/' });
export const answer: number = result.matched ? result.handler : result.status;
export const auditors: string[] = await loadStrategies<string>('auditors');
