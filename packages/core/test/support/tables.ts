import { createRouteTable } from 'bestmatch';

/** A table whose handlers are the indexes of its mappings. */
export function tableOf(mappings, options = {}) {
  const table = createRouteTable(options);
  mappings.forEach((mapping, i) => table.add(mapping, i));
  return table;
}

/** The index of the route that wins, or the status. It must not depend on the order of adding. */
export function answerOf(mappings, request, options = {}) {
  const backwards = createRouteTable(options);
  for (let i = mappings.length - 1; i >= 0; i--) backwards.add(mappings[i], i);
  const [answer, other] = [tableOf(mappings, options), backwards].map((table) => {
    const result = table.match(typeof request === 'string' ? { url: request } : request);
    return result.matched ? result.handler : result.status;
  });
  if (answer !== other) throw new Error(`Got ${answer} forwards, but ${other} backwards`);
  return answer;
}

export function matchOne(mapping, url, options = {}, headers = {}) {
  return tableOf([mapping], options).match({ method: 'GET', url, headers });
}

export function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}
