/** Runs `action` while `Date.now` gives this time. For an async one, that lasts until it is done. */
export function atTime(time, action) {
  const { now } = Date;
  const restore = () => void (Date.now = now);
  Date.now = () => time;
  let result;
  try {
    result = action();
  } finally {
    if (!(result instanceof Promise)) restore();
  }
  return result instanceof Promise ? result.finally(restore) : result;
}
