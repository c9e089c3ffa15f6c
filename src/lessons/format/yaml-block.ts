import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import type * as z from 'zod/mini';
import { isInputError, messageOf } from '../../core/errors.ts';
import { parseWith } from '../../core/experiment/validate.ts';
import type { Mistake } from './lesson.ts';

export type Path = readonly PropertyKey[];

/** A block of data that knows which line of the lesson each of its values stands on. */
export interface YamlBlock {
  /** Undefined once a mistake has been reported. */
  read<T>(schema: z.ZodMiniType<T>, subject: string): T | undefined;
  /** Runs `work`, and reports bad input as a mistake at that place. */
  attempt<T>(path: Path, work: () => T): T | undefined;
  report(path: Path, message: string): void;
}

/** `firstLine` is the lesson's line on which `source` starts. */
export function yamlBlock(source: string, firstLine: number, mistakes: Mistake[]): YamlBlock | undefined {
  const lineCounter = new LineCounter();
  const parsed = parseDocument(source, { lineCounter, prettyErrors: false, schema: 'core', resolveKnownTags: false });
  const lineAt = (offset: number): number => firstLine + lineCounter.linePos(offset).line - 1;
  const before = mistakes.length;

  const [fault] = [...parsed.errors, ...parsed.warnings];
  if (fault) {
    const remedy = 'Check the indents, and put quotes around text that holds a colon or starts with a bracket.';
    mistakes.push({ line: lineAt(fault.pos[0]), message: `This is not valid YAML: ${fault.message}. ${remedy}` });
  } else {
    // A few aliases can stand for gigabytes.
    visit(parsed, {
      Alias(_, alias) {
        mistakes.push({
          line: lineAt(alias.range?.[0] ?? 0),
          message: 'YAML aliases are not allowed. Write the value out, or put quotes around text that starts with *.',
        });
        return visit.BREAK;
      },
    });
  }
  if (mistakes.length > before) return undefined;

  /** The line of the deepest part of the path that exists. */
  function lineOf(path: Path): number {
    let node: unknown = parsed.contents;
    let offset = 0;
    for (const step of path) {
      const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step) : undefined;
      const place: unknown = isSeq(node) ? node.items[Number(step)] : pair?.key;
      if (!isNode(place)) break;
      offset = place.range?.[0] ?? offset;
      node = pair ? pair.value : place;
    }
    return lineAt(offset);
  }

  const report: YamlBlock['report'] = (path, message) => void mistakes.push({ line: lineOf(path), message });
  const attempt: YamlBlock['attempt'] = (path, work) => {
    try {
      return work();
    } catch (error) {
      if (!isInputError(error)) throw error;
      report(path, messageOf(error));
      return undefined;
    }
  };
  const value: unknown = parsed.toJS();
  return {
    report,
    attempt,
    read(schema, subject) {
      const result = schema.safeParse(value);
      if (result.success) return result.data;
      const [issue] = result.error.issues;
      const path = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
      return attempt(path, () => parseWith(schema, value, subject));
    },
  };
}
