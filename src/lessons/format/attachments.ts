import { InputError } from '../../core/errors.ts';
import { listOf } from '../../core/format.ts';
import { contentId } from '../ids.ts';
import type { Written } from './settings.ts';

/*
 * The datasets and pictures that travel with a lesson. Its header gives each a name and an id. The id comes from the
 * contents, so the lesson's text decides its figures. A dataset's id also states its size, for the lesson's limits.
 */

export interface DatasetSize {
  ratings: number;
  users: number;
  items: number;
}

export const ATTACHMENT_ID = /^([a-z\d]{14})(?:-(\d{1,10})-(\d{1,10})-(\d{1,10}))?$/;
export const ATTACHMENT_NAME = /^[\p{L}\p{N}][\p{L}\p{N}._-]{0,79}$/u;

export const attachmentId = (bytes: Uint8Array, size?: DatasetSize): string =>
  [contentId(bytes), ...(size ? [size.ratings, size.users, size.items] : [])].join('-');

/** Undefined unless it is a dataset's id. */
export function sizeInId(id: string): DatasetSize | undefined {
  const [, , ratings, users, items] = ATTACHMENT_ID.exec(id) ?? [];
  return ratings ? { ratings: Number(ratings), users: Number(users), items: Number(items) } : undefined;
}

/** A name that can stand in Markdown and YAML without quotes, and is not yet taken. */
export function attachmentName(wanted: string, taken: readonly string[]): string {
  const plain = wanted
    .replace(/[^\p{L}\p{N}._-]+/gu, '-')
    .replace(/^[._-]+|-+$/g, '')
    .slice(0, 70);
  const base = /^\p{L}/u.test(plain) && !/^(null|true|false)$/i.test(plain) ? plain : `file-${plain}`;
  let name = base;
  for (let count = 2; taken.includes(name); count++) name = `${base}-${count}`;
  return name;
}

/** An experiment as written, with the name of its dataset replaced by the id. */
export function withDatasetId(written: Written, files: ReadonlyMap<string, string>): Written {
  const data = written.data as { source?: { kind?: unknown; ratings?: unknown } } | null | undefined;
  const { kind, ratings } = data?.source ?? {};
  if (kind !== 'files' || !Array.isArray(ratings)) return written;
  const datasets = [...files].filter(([, id]) => sizeInId(id)).map(([name]) => name);
  const ids = ratings.map((name) => {
    if (datasets.includes(name)) return files.get(name);
    const known =
      datasets.length > 0 ? `It has ${listOf(datasets)}.` : 'Add one in the editor, under “Your data and pictures”.';
    throw new InputError(`A lesson cannot read files, and "${name}" is not one of its datasets. ${known}`);
  });
  return { ...written, data: { ...data, source: { ...data?.source, ratings: ids } } };
}

const SIGNATURES: [type: string, start: RegExp][] = [
  ['image/png', /^.PNG\r\n/s],
  ['image/jpeg', /^ÿØÿ/],
  ['image/gif', /^GIF8[79]a/],
  ['image/webp', /^RIFF.{4}WEBP/s],
  ['image/svg+xml', /^(ï»¿)?\s*(<[?!][^>]*>\s*)*<svg[\s>]/],
];

/** By the first bytes, never by the name. Undefined if it is no picture that every browser shows. */
export async function pictureType(blob: Blob): Promise<string | undefined> {
  const head = String.fromCharCode(...new Uint8Array(await blob.slice(0, 2000).arrayBuffer()));
  return SIGNATURES.find(([, start]) => start.test(head))?.[0];
}
