import { create } from 'zustand';
import { countOf } from '../../core/format.ts';
import { type Answer, isAnswer } from '../../core/recommend/answers.ts';
import { once } from '../app/once.ts';
import { createMirror } from '../storage/mirror.ts';
import { recordStore } from '../storage/record-store.ts';
import { listUndoSteps, undo } from '../storage/undo.ts';

/** What was done in this tab. */
export interface Step {
  label: string;
  catalogueId: string;
  /** For each item that it changed: the answer before, and the answer after. */
  changes: { key: string; before?: Answer; after?: Answer }[];
  /** Resolves, once the step is stored, to the key of its lasting way back if it has one. */
  undoKey: Promise<string | undefined>;
}

interface MyRatings {
  /** About the items of every catalogue, the oldest first. */
  answers: readonly Answer[];
  /** Of the model in use. Undo reaches no other catalogue's answers, as the page does not show them. */
  catalogueId: string;
  history: readonly Step[];
}

const GROUP = { id: 'my-ratings', name: 'My ratings' };
const mirror = createMirror(
  recordStore<Answer>({
    kind: 'rating',
    isValid: isAnswer,
    damaged: 'Some of your stored ratings are damaged, and are left out. Rate those again.',
  }),
);

export const useMyRatings = create<MyRatings>(() => ({ answers: [], catalogueId: '', history: [] }));

export const loadMyRatings = once(() => {
  mirror.use.subscribe(({ values }) => useMyRatings.setState({ answers: [...(values?.values() ?? [])] }));
  return mirror.load();
});

const verdictOf = (answer?: Answer): string | undefined =>
  answer?.kind === 'rated' ? `${answer.value} ${answer.scale?.max}` : answer?.kind;

export const isSameAnswer = (a?: Answer, b?: Answer): boolean => a?.key === b?.key && verdictOf(a) === verdictOf(b);

export const answerTo = (key: string): Answer | undefined => mirror.use.getState().values?.get(key);

/** The changes that have been neither taken back nor overwritten since, here or in another tab. */
export const standingChanges = ({ changes }: Pick<Step, 'changes'>): Step['changes'] =>
  changes.filter(({ key, after }) => isSameAnswer(answerTo(key), after));

/** What Undo would take back. */
export const lastStep = ({ history, catalogueId }: MyRatings): Step | undefined =>
  history.findLast((step) => step.catalogueId === catalogueId && standingChanges(step).length > 0);

function takeStep(label: string, wanted: Step['changes']): Step | undefined {
  const changes = wanted
    .map((change) => ({ ...change, before: answerTo(change.key) }))
    .filter(({ before, after }) => !isSameAnswer(before, after));
  if (changes.length === 0) return undefined;
  const { catalogueId, history } = useMyRatings.getState();
  // One new answer loses nothing, and a stored step for each would bury those that matter.
  const isLasting = changes.length > 1 || changes.some(({ before }) => before && before.kind !== 'unseen');
  const stored = mirror.edit(
    changes.map(({ key, after }) => (after ? { key, value: after, group: GROUP } : { key })),
    isLasting ? { label, quiet: true, scope: catalogueId } : undefined,
  );
  const undoKey = stored.then(async () =>
    isLasting ? (await listUndoSteps(catalogueId)).find(({ value }) => value.label === label)?.key : undefined,
  );
  const step = { label, catalogueId, changes, undoKey };
  useMyRatings.setState({ history: [...history, step] });
  return step;
}

const named = (answers: readonly Answer[]): string =>
  answers.length === 1 ? `the answer for ${answers[0].title}` : countOf(answers.length, 'answer');

/** Returns the step, or undefined if it changed nothing. */
export const giveAnswers = (answers: readonly Answer[], label = `Changed ${named(answers)}`): Step | undefined =>
  takeStep(
    label,
    answers.map((after) => ({ key: after.key, after })),
  );

export const forgetAnswers = (answers: readonly Answer[]): Step | undefined =>
  takeStep(
    `Removed ${named(answers)}`,
    answers.map(({ key }) => ({ key })),
  );

export async function undoStep(step: Step | undefined): Promise<void> {
  if (!step) return;
  useMyRatings.setState(({ history }) => ({ history: history.filter((other) => other !== step) }));
  const key = await step.undoKey;
  if (key !== undefined) return undo(key);
  await mirror.edit(
    standingChanges(step).map(({ key, before }) => (before ? { key, value: before, group: GROUP } : { key })),
  );
}

export const undoAnswer = (): Promise<void> => undoStep(lastStep(useMyRatings.getState()));
