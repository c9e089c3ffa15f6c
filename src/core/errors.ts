/** Input that cannot be used. The message names the cause and a remedy, and is shown as it is. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

// Errors lose their class when they cross a thread, so they are told apart by name.
export const isInputError = (error: unknown): boolean => hasName(error, 'InputError');
export const isAbort = (error: unknown): boolean => hasName(error, 'AbortError');

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

const hasName = (error: unknown, name: string): boolean => error instanceof Error && error.name === name;

/** Undefined if the work refuses its input. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}
