const YEAR_AT_END = /\s*[(（](\d{4})(?:\s*[-–]\s*\d{0,4})?[)）]\s*$/;
const ENGLISH_ARTICLE = /^(.+), (The|A|An)$/;
const ANY_ARTICLE =
  /^(.+), (The|A|An|Le|La|Les|L'|Un|Une|Il|Lo|Gli|El|Los|Las|Una|Der|Die|Das|Ein|Eine|Den|Det|Het|De|Os)$/;
const LONGEST_TITLE = 500;

/** "Matrix, The (1999)" is "The Matrix", of 1999. Other titles in brackets are turned round too. */
export function parseTitle(text: string): { title: string; year?: number } {
  const whole = text
    .slice(0, LONGEST_TITLE)
    .normalize()
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  const dated = YEAR_AT_END.exec(whole);
  const year = dated && dated.index > 0 ? Number(dated[1]) : undefined;
  const bare = dated && year ? whole.slice(0, dated.index) : whole;
  const turn = (part: string): string =>
    part.replace(
      year ? ANY_ARTICLE : ENGLISH_ARTICLE,
      (_, rest, article) => `${article}${article === "L'" ? '' : ' '}${rest}`,
    );
  const title = !bare.includes(', ')
    ? bare
    : bare
        .replace(/^.+?(?= \(|$)/, turn)
        .replace(/^[^:(]+(?=: )/, turn)
        .replace(/\((a\.k\.a\. )?([^()]+)\)/g, (_, alias = '', other) => `(${alias}${turn(other)})`);
  return year ? { title, year } : { title };
}

/** A label like "260: Star Wars (1977)". */
export const NUMBERED_LABEL = /^(\d+):\s+(.+)$/s;

/** A form's grid question heads its columns like "Rate these films [Alien]". */
export const GRID_HEADER = /^(.*)\[([^[\]]+)\]$/s;

export const itemLabel = (header: string): string => GRID_HEADER.exec(header)?.[2].trim() ?? header;

export const hasYear = (text: string): boolean => YEAR_AT_END.test(text.slice(-30));

export function parseYear(cell: string | undefined): number | undefined {
  const year = /(?<!\d)(1\d|20)\d\d(?!\d)/.exec(cell ?? '');
  return year ? Number(year[0]) : undefined;
}

/** Reads "A|B", "A, B", "['A', 'B']" and TMDB's list of objects with names. */
export function parseGenres(cell: string | undefined): string[] {
  if (!cell || /^\s*(\(no genres listed\)|unknown|\\N|null|nan|n\/?a)?\s*$/i.test(cell)) return [];
  const named = [...cell.matchAll(/["']name["']: *["']([^"']+)/g)].map((match) => match[1]);
  const parts = named.length > 0 ? named : cell.split(cell.includes('|') ? '|' : /[,;]/);
  return [...new Set(parts.map((part) => part.trim().replace(/^\[? ?["']?|["']? ?\]?$/g, '')).filter(Boolean))];
}

export function parseImdb(cell: string | undefined): string | undefined {
  const digits = /^(\d{1,9})(?:\.0)?$|\btt(\d{7,9})\b/.exec(cell?.trim() ?? '');
  return digits ? `tt${(digits[1] ?? digits[2]).padStart(7, '0')}` : undefined;
}
