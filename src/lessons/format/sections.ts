import type { Findings } from './lesson.ts';

const FENCED_KINDS = ['lab', 'runs', 'exercise', 'claims', 'maths'] as const;

export interface Section {
  kind: 'header' | 'prose' | (typeof FENCED_KINDS)[number];
  text: string;
  /** The line on which `text` starts. */
  line: number;
}

const OPENING = /^(`{3,}|~{3,})\s*([^\s`]*)[^`]*$/;
/** Near misses, which would otherwise show as code and give their answers away. */
const MISSPELT = /^(labs?|runs?|ex[a-z]*[sz]es?|claims?|maths?|question|quiz)$/i;
const INDENTED = /^[\s>*+\-\d.)]{1,40}(?:`{3,}|~{3,})\s*(?:lab|runs|exercise|claims|maths)\s*$/;

/** Cuts a lesson into its header, its prose and its fenced blocks. Fences of other languages stay in the prose. */
export function sectionsOf(text: string, { mistakes, warnings }: Findings = { mistakes: [], warnings: [] }): Section[] {
  const lines = text.split('\n');
  const first = lines.findIndex((line) => line.trim());
  const headerEnd = lines.findIndex((line, at) => at > first && line.trimEnd() === '---');
  if (lines[first]?.trimEnd() !== '---' || headerEnd < 0) {
    const message =
      'A lesson starts with a header between two lines of ---, holding its format, version, id and title.';
    mistakes.push({ line: 1, message });
    return [];
  }
  const sections: Section[] = [];
  const add = (kind: Section['kind'], from: number, to: number): void => {
    const part = lines.slice(from, to).join('\n');
    if (kind !== 'prose' || part.trim()) sections.push({ kind, text: part, line: from + 1 });
  };
  add('header', first + 1, headerEnd);

  let proseStart = headerEnd + 1;
  for (let at = proseStart; at < lines.length; at++) {
    const [, fence, language] = OPENING.exec(lines[at]) ?? [];
    if (!fence) {
      if (INDENTED.test(lines[at])) {
        warnings.push({
          line: at + 1,
          message: 'This block is indented, so it would show as code, with any answer in it. Start it at the margin.',
        });
      }
      continue;
    }
    let end = at + 1;
    while (end < lines.length && !(lines[end].startsWith(fence) && /^[`~]+\s*$/.test(lines[end]))) end++;
    if (end === lines.length) {
      mistakes.push({ line: at + 1, message: `This block is never closed. End it with a line of ${fence}.` });
      return sections;
    }
    const kind = FENCED_KINDS.find((known) => known === language);
    if (kind) {
      add('prose', proseStart, at);
      add(kind, at + 1, end);
      proseStart = end + 1;
    } else if (MISSPELT.test(language)) {
      mistakes.push({
        line: at + 1,
        message: `There is no block "${language}". Use one of ${FENCED_KINDS.join(', ')}.`,
      });
    }
    at = end;
  }
  add('prose', proseStart, lines.length);
  return sections;
}
