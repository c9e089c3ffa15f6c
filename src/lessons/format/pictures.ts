import { listOf } from '../../core/format.ts';
import { sizeInId } from './attachments.ts';
import type { Lesson, Mistake } from './lesson.ts';
import type { Section } from './sections.ts';

const CODE = /^(`{3,}|~{3,})[\s\S]*?^\1|`[^`\n]*`/gm;
/** An inline picture with its description and name, or any other way to ask for one. */
const PICTURE = /!\[([^\]\n]{0,300})\](?:\(([^\s)]*)|\[)|<img\b/gi;

/** A picture must be one of the lesson's files, and be described for those who cannot see it. */
export function pictureMistakes({ text, line, kind }: Section, { files, version }: Lesson): Mistake[] {
  // Version 1 looked at the prose alone.
  if (version === 1 && kind !== 'prose') return [];
  const pictures = [...files].filter(([, id]) => !sizeInId(id)).map(([name]) => name);
  const prose = text.replace(CODE, (code) => code.replace(/[^\n]/g, ' '));
  return [...prose.matchAll(PICTURE)].flatMap(({ 1: description, 2: name, index }) => {
    const at = line + prose.slice(0, index).split('\n').length - 1;
    if (pictures.includes(name)) {
      return description.trim() ? [] : [{ line: at, message: 'Say in the square brackets what the picture shows.' }];
    }
    const remedy =
      pictures.length > 0
        ? `It has ${listOf(pictures)}: write ![What it shows](${pictures[0]}).`
        : 'Add the picture in the editor, under “Your data and pictures”.';
    return [{ line: at, message: `A lesson cannot hold images from elsewhere, as it may load nothing. ${remedy}` }];
  });
}
