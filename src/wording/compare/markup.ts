/** HTML or SVG that is safe to write out. Only `html` makes it, so text cannot become markup by mistake. */
export interface Markup {
  readonly source: string;
}

type Content = Markup | string | number | false | null | undefined | readonly Content[];

function write(content: Content): string {
  if (content === false || content === null || content === undefined) return '';
  if (typeof content === 'number') return String(Math.round(content * 10) / 10);
  if (typeof content === 'string') return content.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return 'source' in content ? content.source : content.map(write).join('');
}

/** Escapes every string that is put into it. A number is a coordinate, and is rounded to a tenth. */
export const html = (parts: TemplateStringsArray, ...contents: Content[]): Markup => ({
  source: parts.reduce((source, part, at) => source + write(contents[at - 1]) + part),
});
