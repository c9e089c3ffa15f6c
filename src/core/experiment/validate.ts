import type * as z from 'zod/mini';
import { InputError } from '../errors.ts';

type Issue = z.core.$ZodIssue;

/** Parses with a schema, or throws one message that names the field, its value and what is wanted. */
export function parseWith<T>(schema: z.ZodMiniType<T>, value: unknown, subject: string): T {
  const result = schema.safeParse(value, { reportInput: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const field = issue.path.length > 0 ? `"${issue.path.join('.')}"` : 'it';
  throw new InputError(`In ${subject}, ${field} ${complaint(issue)}.`);
}

function complaint(issue: Issue): string {
  if (issue.code === 'unrecognized_keys')
    return `has no setting named ${issue.keys.map((key) => `"${key}"`).join(' or ')}`;
  if (issue.input === undefined) return 'is missing';
  const given = typeof issue.input === 'object' ? '' : `, not ${JSON.stringify(issue.input)?.slice(0, 60)}`;
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPE_WORDS[issue.expected] ?? `a ${issue.expected}`}${given}`;
    case 'invalid_value':
      return `must be one of ${issue.values.join(', ')}${given}`;
    case 'too_small':
      return `must ${bound(issue.origin, issue.inclusive === false ? 'above' : 'at least', issue.minimum)}${given}`;
    case 'too_big':
      return `must ${bound(issue.origin, issue.inclusive === false ? 'below' : 'at most', issue.maximum)}${given}`;
    case 'custom':
      return issue.message;
    default:
      return `is not of a known form${given}`;
  }
}

const TYPE_WORDS: Record<string, string> = {
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a group of settings',
};

function bound(origin: string, relation: string, limit: number | bigint): string {
  if (origin === 'array') return `have ${relation} ${limit} ${limit === 1 ? 'entry' : 'entries'}`;
  return origin === 'string' ? `have ${relation} ${limit} characters` : `be ${relation} ${limit}`;
}
