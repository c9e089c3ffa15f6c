import { InputError, isInputError, messageOf } from '../../errors.ts';
import type { ReadOptions } from '../../experiment/read-options.ts';
import { listOf } from '../../format.ts';
import { checkpoint, type Job } from '../../job.ts';
import { baseName, type InputFile, openSources, type Source } from './bytes/source.ts';
import { type CataloguePlan, type CatalogueTable, planCatalogue, planUntitled } from './catalogues/catalogue.ts';
import { detached, shortened } from './cells/cells.ts';
import { columnsNamed, namesOwnRating, plainHeader, roleOf } from './cells/headers.ts';
import { type Frame, frameOf } from './layouts/frame.ts';
import { planRatings } from './layouts/plan.ts';
import { namePeople, onlyUserOf, partNamesakes } from './people.ts';
import { folderOf, isPart, pathOf, type RatingsTable } from './ratings-table.ts';
import { Refusal, SOME_COLUMNS } from './refusals.ts';
import { type Note, ONLY_A_CATALOGUE, type Plan } from './report.ts';
import { namesPeople } from './roles/hints.ts';
import { openTables } from './tables/open-tables.ts';
import type { Table } from './tables/table.ts';

export interface ClassifiedFiles {
  ratings: RatingsTable[];
  catalogues: CatalogueTable[];
  /** `doubtful`: it might have been meant as ratings. */
  ignored: { name: string; reason: string; doubtful: boolean }[];
}

/** Whichever ways a table can be read. */
interface Candidate {
  table: Table;
  ratings?: RatingsTable;
  catalogue?: CatalogueTable;
  problem?: InputError;
  /** Ids and names with no telling header: a catalogue, if there are ratings beside it. */
  namesOnly?: CatalogueTable;
  /** Its head, where it has a header and a column that could be its key. */
  frame?: Frame;
}

/** Enough to judge a table's other parts by. */
const ENOUGH_ROWS = 100;

export const PREVIEW = { rows: 8, columns: 40 };

const DOCUMENT =
  /^(read_?me|licen[cs]e|terms|changelog|citation)|\.(md|html?|pdf|docx?|py|sh|pl|r|ipynb|crc|png|jpe?g)$/i;
const SIDE_TABLE =
  /(^|[_.-])(tags?|tagged\w*|genome|friends|watchlist|comments|profile|qualifying|probe|to_read)([_.-]|$)|^(bx-)?(user|customer)s?\.|^u\.(user|info|genre|occupation)$|\.user$/i;
const MAIN_TABLE = /^(ratings?\.|u\.data)/i;

/** Tells ratings from catalogues from files to ignore. */
export async function classifyFiles(
  files: readonly InputFile[],
  catalogueFiles: readonly InputFile[],
  options: ReadOptions,
  job: Job,
): Promise<ClassifiedFiles> {
  const sorted: ClassifiedFiles = { ratings: [], catalogues: [], ignored: [] };
  const ignore = (name: string, reason: string, doubtful = false): void =>
    void sorted.ignored.push({ name, reason, doubtful });
  const sources = (await openSources(files)).sort((a, b) =>
    pathOf(a).localeCompare(pathOf(b), 'en', { numeric: true }),
  );
  const isSide = ({ name }: Source): boolean =>
    DOCUMENT.test(baseName(name)) || (SIDE_TABLE.test(baseName(name)) && !/rating/i.test(baseName(name)));
  const anyMain = !sources.every(isSide);

  const candidates: Candidate[] = [];
  const problems: InputError[] = [];
  const planned = new Map<string, Plan>();
  for (const [at, source] of sources.entries()) {
    await checkpoint(job, { label: 'Looking at the files', fraction: at / sources.length });
    if (anyMain && isSide(source)) ignore(source.name, 'It holds neither ratings nor a catalogue, by its name.');
    else {
      try {
        candidates.push(...(await candidatesIn(source, candidates.at(-1), options, planned)));
      } catch (error) {
        if (
          !isInputError(error) ||
          /damaged|cut short|more than|after it was chosen|while it was being read/.test(messageOf(error))
        )
          throw error;
        problems.push(error as InputError);
        ignore(source.name, messageOf(error), !isEmptyPart(source.name, messageOf(error)));
      }
    }
  }

  findUntitled(candidates);
  const chosen = chooseRatings(candidates, options);
  for (const candidate of candidates) {
    const { table, ratings, problem } = candidate;
    const catalogue = candidate.catalogue ?? (chosen.size > 0 ? candidate.namesOnly : undefined);
    if (ratings && chosen.has(candidate)) sorted.ratings.push(ratings);
    else if (catalogue) sorted.catalogues.push(catalogue);
    else {
      if (problem) problems.push(problem);
      ignore(
        nameOf(table),
        problem?.message ??
          `The ratings were taken from another table. ${table.form.sheet ? 'Set the sheet to read this one' : 'Give this one alone to read it'}.`,
        !isEmptyPart(table.name, problem?.message ?? ''),
      );
    }
  }
  if (sorted.ratings.length === 0) throw nothingToRead(sorted, problems);
  sorted.catalogues.push(...(await statedCatalogues(catalogueFiles, options)));
  namePeople(sorted.ratings, options.columns?.user === null);
  if (!options.columns?.user) partNamesakes(sorted.ratings);
  return sorted;
}

/** Spark writes a file for each partition, even one with no rows. */
const isEmptyPart = (name: string, problem: string): boolean =>
  isPart(name) && /is empty|no rows|only a header/.test(problem);

const nameOf = ({ name, form }: Table): string => (form.sheet ? `${name} (${form.sheet})` : name);

/** A file is not studied if at a glance it goes on as the one before: hundreds of heads take longer than their rows. */
async function candidatesIn(
  source: Source,
  before: Candidate | undefined,
  options: ReadOptions,
  planned: Map<string, Plan>,
): Promise<Candidate[]> {
  const examineAll = async (separator?: string): Promise<Candidate[]> => {
    const tables = await (separator
      ? openTables(source, { ...options, separator }, true)
      : openTables(source, options));
    const candidates: Candidate[] = [];
    for (const table of tables) candidates.push(await examine(table, options, planned));
    return candidates;
  };
  const plan = before?.ratings?.plan;
  const isLong = plan && plan.columns.user !== null && !plan.words && planned.has(JSON.stringify(plan.names));
  if (!before?.table.form.separator || !isLong) return examineAll();
  const readingOf = ({ table, ratings, catalogue }: Candidate): string =>
    JSON.stringify([table.form.format, ratings?.plan, !catalogue]);
  const glanced = await examineAll(before.table.form.separator);
  const isSame = glanced.length === 1 && !glanced[0].ratings?.onlyUser && readingOf(glanced[0]) === readingOf(before);
  return isSame ? glanced : examineAll();
}

/** `planned` holds, by their headers, the long tables so far. Their other parts are read with the same roles. */
async function examine(table: Table, options: ReadOptions, planned: Map<string, Plan>): Promise<Candidate> {
  const candidate: Candidate = { table };
  try {
    const plain = await frameOf(table, {});
    // The heads of thousands of parts would fill the memory, and a part is no catalogue.
    if (plain.header && plain.columns.some(({ distinct }) => distinct > 0.98) && !isPart(table.name))
      candidate.frame = plain;
    const untitled = plain.rows.length > 4 ? untitledIn(plain) : null;
    const plan = untitled?.ids[0] === 0 ? untitled : planCatalogue(plain, false);
    if (plan) candidate.catalogue = { table, plan };
    const loose = !plan && listsNames(plain) && planCatalogue(plain, true);
    if (loose) candidate.namesOnly = { table, plan: loose };
    const rates =
      options.columns ||
      options.layout ||
      columnsNamed(plain.names, 'value').length > 0 ||
      (plan !== untitled && plain.columns.filter(({ numeric, worded }) => numeric || worded).length > 3);
    if (plan && (!rates || (plan.flags.length > 0 && !options.layout))) return candidate;
    const reframed = options.header !== undefined || options.skipLines !== undefined || options.layout;
    const frame = reframed ? await frameOf(table, options) : plain;
    const notes: Note[] = [];
    const preview = frame.rows
      .slice(0, PREVIEW.rows)
      .map(({ cells }) => cells.slice(0, PREVIEW.columns).map((cell) => detached(shortened(cell))));
    const key = frame.header || isPart(table.name) ? JSON.stringify(frame.names) : null;
    const like = key === null ? undefined : planned.get(key);
    const ratings: RatingsTable = { table, plan: planRatings(frame, options, notes, like), notes, preview };
    const { layout, fillDown } = ratings.plan;
    if (key && !like && layout === 'long' && !fillDown && frame.rows.length >= ENOUGH_ROWS)
      planned.set(key, ratings.plan);
    ratings.onlyUser = onlyUserOf(frame, ratings.plan);
    if (!plan || options.columns || !onlyDescribes(frame, ratings.plan)) candidate.ratings = ratings;
  } catch (error) {
    if (!isInputError(error)) throw error;
    candidate.problem = error as InputError;
  }
  return candidate;
}

/** A table with a row for each value of another table's item column, and no column of its users, describes those items. */
function findUntitled(candidates: Candidate[]): void {
  const logs = candidates.flatMap(({ ratings }) =>
    ratings?.plan.header && ratings.plan.layout === 'long' ? [ratings.plan] : [],
  );
  const headerOf = ({ names, columns }: Plan, role: 'user' | 'item'): string =>
    plainHeader(names[columns[role] ?? -1] ?? '');
  const keys = new Map(
    logs.filter((plan) => headerOf(plan, 'user')).map((plan) => [headerOf(plan, 'user'), headerOf(plan, 'item')]),
  );
  for (const candidate of candidates) {
    const { frame, table, ratings } = candidate;
    if (
      !frame ||
      candidate.catalogue ||
      columnsNamed(frame.names, 'user').length > 0 ||
      (ratings && isPersonal(ratings.plan))
    )
      continue;
    const headers = frame.names.map(plainHeader);
    for (const [user, item] of keys) {
      const plan = !headers.includes(user) && headers.includes(item) && planUntitled(frame, headers.indexOf(item));
      if (plan) Object.assign(candidate, { catalogue: { table, plan }, ratings: undefined });
    }
  }
}

const listsNames = ({ names, columns: [ids, titles], header }: Frame): boolean =>
  names.length === 2 &&
  ids.distinct === 1 &&
  titles.distinct > 0.8 &&
  (header ? roleOf(names[0]) === 'item' : ids.numeric);

/** Whether a catalogue's "ratings" are its items' averages, or its "users" some other fact about them. */
function onlyDescribes({ columns }: Frame, plan: Plan): boolean {
  if (plan.layout !== 'long' || isPersonal(plan)) return false;
  const { user, value } = plan.columns;
  const eachOnce = plan.columns.item !== null && columns[plan.columns.item].distinct === 1;
  if (user !== null) return (eachOnce && columns[user].distinct > 0.8) || !namesPeople(plan.names[user]);
  if (value === null || !roleOf(plan.names[value])) return eachOnce || plan.columns.time === null;
  const { numbers } = columns[value];
  return plan.names.length > 3 && numbers.filter((number) => !Number.isInteger(number * 2)).length > numbers.length / 2;
}

const isPersonal = ({ columns, names }: Plan): boolean =>
  columns.value !== null &&
  ((columns.time !== null && roleOf(names[columns.value]) === 'value') || namesOwnRating(names[columns.value]));

function chooseRatings(candidates: Candidate[], { sheet }: ReadOptions): Set<Candidate> {
  let chosen = candidates.filter(
    (candidate): candidate is Candidate & { ratings: RatingsTable } => !!candidate.ratings,
  );
  const prefer = (test: (candidate: (typeof chosen)[number]) => boolean): void => {
    if (chosen.some(test)) chosen = chosen.filter(test);
  };
  const sheets = candidates.flatMap(({ table }) => table.form.sheet ?? []);
  if (sheet !== undefined && sheets.length > 0) {
    if (!sheets.includes(sheet))
      throw new InputError(`There is no sheet "${sheet}". The sheets are ${listOf(sheets)}.`);
    chosen = chosen.filter(({ table }) => (table.form.sheet ?? sheet) === sheet);
  }
  prefer(({ table }) => !table.form.hidden);
  // A catalogue may carry an average rating, and so look like one person's ratings.
  prefer(
    ({ catalogue, ratings }) =>
      !catalogue ||
      isPersonal(ratings.plan) ||
      (ratings.plan.columns.user === null &&
        ratings.plan.layout === 'long' &&
        ratings.plan.names.length <= 4 &&
        ratings.plan.columns.genres === null),
  );
  prefer(
    ({ ratings: { plan } }) => plan.columns.value !== null || plan.columns.event !== null || plan.matrix.length > 0,
  );
  const mains = new Set(
    chosen.filter(({ table }) => MAIN_TABLE.test(baseName(table.name))).map(({ table }) => folderOf(table)),
  );
  const copies = /^(u\w\.(base|test)|diary\.csv|reviews\.csv)$/;
  chosen = chosen.filter(({ table }) => !mains.has(folderOf(table)) || !copies.test(baseName(table.name)));
  const firstSheets = new Map(chosen.toReversed().map(({ table }) => [folderOf(table) + table.name, table]));
  return new Set(
    chosen.filter(({ table }) => table.form.sheet === null || firstSheets.get(folderOf(table) + table.name) === table),
  );
}

function nothingToRead({ catalogues }: ClassifiedFiles, problems: InputError[]): InputError {
  if (
    problems.length > 0 &&
    (catalogues.length === 0 || problems.some(({ message }) => message.includes('no column "')))
  )
    return problems[0];
  if (catalogues.length === 0) return new InputError('There are no files to read here. Choose a file of ratings.');
  const more = problems.length > 0 ? problems[0].message : ONLY_A_CATALOGUE;
  return new Refusal(
    `${catalogues[0].table.name} is a catalogue of items, with no ratings in it. ${more}`,
    SOME_COLUMNS,
  );
}

/** Files that the user has said are catalogues. */
export async function statedCatalogues(files: readonly InputFile[], options: ReadOptions): Promise<CatalogueTable[]> {
  const catalogues: CatalogueTable[] = [];
  for (const source of await openSources(files)) catalogues.push(await statedCatalogue(source, options));
  return catalogues;
}

async function statedCatalogue(source: Source, { encoding }: ReadOptions): Promise<CatalogueTable> {
  for (const table of await openTables(source, { encoding })) {
    const frame = await frameOf(table, {});
    const plan = untitledIn(frame) ?? planCatalogue(frame, true) ?? planUntitled(frame, 0);
    if (plan) return { table, plan };
  }
  throw new InputError(
    `${source.name} is not a catalogue. It needs a column of ids, each on one row, and columns that describe them.`,
  );
}

/** A header that names the items and nothing that people did with them. */
function untitledIn(frame: Frame): CataloguePlan | null {
  const [id] = columnsNamed(frame.names, 'item');
  const named = (['user', 'value', 'title', 'event'] as const).some(
    (role) => columnsNamed(frame.names, role).length > 0,
  );
  const people = frame.names.some(namesPeople);
  return named || people || planCatalogue(frame, false) ? null : planUntitled(frame, id);
}
