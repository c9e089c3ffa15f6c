import { InputError } from '../errors.ts';

export interface FileFormat {
  /** Like "latent-lab/dataset". */
  name: string;
  version: number;
}

/** Refuses a stored value, binary or JSON, that is of another format or from a newer release. */
export function checkFormat(stored: { format?: unknown; version?: unknown }, expected: FileFormat): void {
  const kind = kindOf(expected.name);
  if (stored.format !== expected.name) {
    const other =
      typeof stored.format === 'string' && stored.format.startsWith('latent-lab/') ? kindOf(stored.format) : null;
    throw new InputError(`This is not a Latent Lab ${kind} file${other ? `: it is of the kind "${other}"` : ''}.`);
  }
  if (typeof stored.version !== 'number' || !Number.isInteger(stored.version) || stored.version < 1) {
    throw damaged(kind, 'it states no version');
  }
  if (stored.version > expected.version) {
    throw new InputError(
      `This ${kind} file is from a newer version of Latent Lab (format ${stored.version}; this one reads up to ${expected.version}). Update the lab to open it.`,
    );
  }
}

/** The fields of a JSON file, once its `format` and `version` have been checked. */
export function readJsonFile(text: string, expected: FileFormat): Record<string, unknown> {
  let stored: Record<string, unknown>;
  try {
    stored = { ...JSON.parse(text.replace(/^\uFEFF/, '')) };
  } catch {
    throw new InputError(
      `This is not a Latent Lab ${kindOf(expected.name)} file, or it is damaged: it is not valid JSON.`,
    );
  }
  checkFormat(stored, expected);
  const { format: _format, version: _version, ...fields } = stored;
  return fields;
}

export const kindOf = (format: string): string => format.slice(format.indexOf('/') + 1);

export const damaged = (kind: string, cause: string): InputError =>
  new InputError(`This ${kind} file is damaged: ${cause}. Save or download it again.`);
