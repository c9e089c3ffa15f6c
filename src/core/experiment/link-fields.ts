import { InputError } from '../errors.ts';

export type Value = string | number | boolean | readonly (string | number | boolean)[] | undefined;

/** Without its undefined fields; undefined if none is left. */
export function defined(fields: object): object | undefined {
  const entries = Object.entries(fields).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

export function typed(text: string): string | number | boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  return text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** Hands out each field once, so that what is left over is known to be unknown. */
export class Fields {
  #query: URLSearchParams;

  constructor(query: string) {
    this.#query = new URLSearchParams(query);
  }

  all(name: string): string[] {
    const texts = this.#query.getAll(name);
    this.#query.delete(name);
    return texts;
  }

  text(name: string): string | undefined {
    return this.all(name).at(-1);
  }

  value(name: string): Value {
    return this.all(name).map(typed).at(-1);
  }

  list(name: string): Value[] | undefined {
    return this.text(name)?.split(',').map(typed);
  }

  refuseRest(): void {
    const [name] = this.#query.keys();
    if (name !== undefined) throw new InputError(`It has no setting named "${name.slice(0, 40)}".`);
  }
}
