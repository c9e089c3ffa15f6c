const CODE = /^ {0,3}(`{3,}|~{3,})[\s\S]*?^ {0,3}\1|(`+)[^`][\s\S]*?\2/;
const ESCAPED = /\\./;
const DISPLAY = /\$\$[\s\S]+?\$\$/;
/** Pandoc's rule: the text touches both dollars, and no digit follows. */
const TIGHT = /\$(?![\s$])(?:\\.|[^$\\])*?(?:\\.|[^\s$\\])\$(?!\d)/;
/** `$ x $`, unless its first dollar ends a price. */
const PADDED = /(?<!\d ?)\$ [^$\d\s][^$]*? \$(?! ?\d)/;

const PARTS = new RegExp(`${[CODE, ESCAPED, DISPLAY, TIGHT, PADDED].map(({ source }) => source).join('|')}|\\$`, 'gm');

/** Escapes each dollar that neither opens nor closes maths, so that "$5 and $3" stays two prices. */
export const escapeLoneDollars = (markdown: string): string =>
  markdown.replace(PARTS, (part) => (part === '$' ? '\\$' : part));
