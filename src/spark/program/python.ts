/** One step of a program: a heading and a comment in a script, two cells in a notebook. */
export interface Section {
  title: string;
  /** Plain sentences. They never hold a user's text. */
  about: string;
  code: string;
}

/** Code, or a condition that left it out. */
type Optional = string | false | null | undefined;

export const LINE_WIDTH = 120;

export const lines = (...parts: Optional[]): string => parts.filter((part) => typeof part === 'string').join('\n');

/** Top-level definitions, two blank lines apart. */
export const blocks = (...parts: Optional[]): string => parts.filter(Boolean).join('\n\n\n');

/** A Python literal: the only way in which a user's text enters a program. */
export function literal(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, escapeCharacter);
  if (typeof value === 'number') return String(value);
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (value === null || value === undefined) return 'None';
  const { open, close, entries } = partsOf(value);
  return open + entries.map(([key, entry]) => key + literal(entry)).join(', ') + close;
}

/** Python tells 1 from 1.0, and so does the bridge to Java. */
export const float = (value: number): string => (/^-?\d+$/.test(String(value)) ? `${value}.0` : String(value));

/** `lead` and a literal, broken over lines where it is too long for one. */
export function wrapped(lead: string, value: unknown, indent = ''): string {
  const flat = indent + lead + literal(value);
  if (flat.length < LINE_WIDTH || typeof value !== 'object' || value === null) return flat;
  const { open, close, entries } = partsOf(value);
  const inner = entries.map(([key, entry]) => `${wrapped(key, entry, `${indent}    `)},`);
  return lines(indent + lead + open, ...inner, indent + close);
}

function partsOf(value: object): { open: string; close: string; entries: [lead: string, value: unknown][] } {
  if (Array.isArray(value)) return { open: '[', close: ']', entries: value.map((entry) => ['', entry]) };
  const given = Object.entries(value).filter(([, entry]) => entry !== undefined);
  return { open: '{', close: '}', entries: given.map(([key, entry]) => [`${literal(key)}: `, entry]) };
}

const escapeCharacter = (character: string): string =>
  `\\U${(character.codePointAt(0) ?? 0).toString(16).padStart(8, '0')}`;
