import { InputError } from '../../errors.ts';
import { unguardCell } from '../../files/csv.ts';
import type { Job } from '../../job.ts';
import type { InputFile } from './bytes/source.ts';
import { headerOf, scanPairs } from './small-table.ts';

export type SubmissionKind = 'lists' | 'predictions';

/** Lists or predictions that were made elsewhere, row by row as in their file. */
export interface Submission {
  kind: SubmissionKind;
  userIds: string[];
  itemIds: string[];
  users: number[];
  items: number[];
  /** A prediction, or what orders a list, lowest first. NaN where the cell is no number. */
  values: number[];
  /** Whether the values are ranks, which must be whole and differ. */
  isRanked: boolean;
  lines: number[];
}

const HEADERS = {
  rank: /^(rank|position|place|pos)$/i,
  score: /^(score|weight|relevance)$/i,
  prediction: /^(pred(iction|icted)?([ _-]?(rating|value))?|est(imate)?)$/i,
  rating: /^(rating|value)$/i,
};

/** Whether a header is that of lists or of predictions, and of no ratings. */
export function submissionKindOf(names: readonly string[] | null): SubmissionKind | null {
  const has = (header: RegExp): boolean => names?.some((name) => header.test(name)) ?? false;
  return has(HEADERS.rank) ? 'lists' : has(HEADERS.prediction) ? 'predictions' : null;
}

/** Whether the file's header is that of lists or predictions. */
export const isSubmission = (file: InputFile): Promise<boolean> =>
  headerOf(file).then(
    (names) => submissionKindOf(names) !== null,
    () => false,
  );

function interner(): [ids: string[], indexOf: (id: string) => number] {
  const [ids, indices] = [[] as string[], new Map<string, number>()];
  const indexOf = (id: string): number => {
    if (!indices.has(id)) indices.set(id, ids.push(unguardCell(id)) - 1);
    return indices.get(id) ?? 0;
  };
  return [ids, indexOf];
}

/** Without `asked`, the header says which kind the file is. */
export async function readSubmission(file: InputFile, asked?: SubmissionKind, job: Job = {}): Promise<Submission> {
  const [[userIds, userOf], [itemIds, itemOf]] = [interner(), interner()];
  const submission: Submission = {
    kind: 'lists',
    userIds,
    itemIds,
    users: [],
    items: [],
    values: [],
    lines: [],
    isRanked: false,
  };
  let sign = 1;
  const third = (names: string[] | null, width: number): number => {
    const kind = asked ?? submissionKindOf(names);
    if (!kind) throw new InputError(`${file.name} needs a header: user,item,rank for lists, or user,item,prediction.`);
    const column = (header: RegExp): number => names?.findIndex((name) => header.test(name)) ?? -1;
    const named = (
      kind === 'lists' ? [HEADERS.rank, HEADERS.score] : [HEADERS.prediction, HEADERS.score, HEADERS.rating]
    ).map(column);
    const found = named.find((at) => at >= 0) ?? (width > 2 && (!names || kind === 'predictions') ? 2 : -1);
    if (kind === 'predictions' && (found < 0 || found === column(HEADERS.rank))) {
      throw new InputError(`${file.name} has no column of predictions. Write each line as user,item,prediction.`);
    }
    if (kind === 'lists' && found < 0 && width > 2) {
      throw new InputError(
        `${file.name} has no column named rank or score, so the order of its lists is not known. Write each line as user,item,rank.`,
      );
    }
    if (kind === 'lists') sign = found < 0 ? 0 : found === named[1] ? -1 : 1;
    Object.assign(submission, { kind, isRanked: kind === 'lists' && sign === 1 });
    return found;
  };
  await scanPairs(
    file,
    (rows) => {
      for (const { user, item, third: cell, line } of rows) {
        submission.users.push(userOf(user));
        submission.items.push(itemOf(item));
        submission.values.push(
          sign === 0 ? line : cell === '' ? Number.NaN : sign * Number(cell.replace(/^(-?\d+),(\d+)$/, '$1.$2')),
        );
        submission.lines.push(line);
      }
    },
    { ...job, third },
  );
  return submission;
}
