/* Runs inside the sandbox, as text, before any other code. Only strings cross to the host. */
({ print, ask, seed, longest }) => {
  const { parse, stringify } = JSON;

  // What JSON would lose is written as {"$": its name}.
  const tagged = (_, value) => {
    if (typeof value === 'number') return Number.isFinite(value) ? value : { $: String(value) };
    if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
    if (typeof value !== 'object') return { $: value === undefined ? 'undefined' : `a ${typeof value}` };
    if (Array.isArray(value)) return value;
    if (ArrayBuffer.isView(value) || value instanceof Set || value instanceof Map) return Array.from(value);
    if (value instanceof Error) return { $: String(value) };
    return value instanceof Promise ? { $: 'a Promise' } : value;
  };

  const bounded = (text) => {
    if (text?.length > longest) throw new RangeError('the result is too large');
    return text ?? 'null';
  };

  const printable = (value) => {
    try {
      return bounded(stringify(value, tagged));
    } catch {
      return '{"$":"(too large to show)"}';
    }
  };

  let isOpen = true;
  const log = (...values) => {
    if (isOpen) isOpen = print(`[${values.map(printable)}]`);
  };
  globalThis.console = { log, info: log, warn: log, error: log, debug: log, table: log };

  // A mark must be the same at every run, so there is no clock, and chance has a seed (a 32-bit SplitMix).
  delete globalThis.Date;
  let state = seed;
  Math.random = () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };

  // Or printing a function that an exercise uses would show the worked answer to an earlier one.
  Function.prototype.toString = function () {
    return `function ${this.name}() { … }`;
  };

  if (ask) {
    const method =
      (_, name) =>
      (...values) =>
        parse(ask(name, stringify(values)));
    globalThis.lab = new Proxy({}, { get: method });
  }

  return {
    data: (work) => bounded(stringify(work())),
    result: (work, input) => bounded(stringify(work(...parse(input)), tagged)),
    message: (error) => String(error).slice(0, 300),
    stack: (error) => String(error?.stack).slice(0, 5000),
  };
};
