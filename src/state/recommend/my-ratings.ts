import { create } from 'zustand';
import { type Answer, isAnswer } from '../../core/recommend/answers.ts';
import { recordStore } from '../storage/record-store.ts';

/** An item's answer, or the lack of one. */
type Entry = readonly [key: string, answer: Answer | null];

interface MyRatings {
  /** About the items of every catalogue, the oldest first. */
  answers: readonly Answer[];
  /** For each step taken in this tab, the entries that take it back. */
  history: readonly Entry[][];
}

const GROUP = { id: 'my-ratings', name: 'My ratings' };
const stored = recordStore<Answer>({
  kind: 'rating',
  isValid: isAnswer,
  damaged: 'Some of your stored ratings are damaged, and are left out. Rate those again.',
});

export const useMyRatings = create<MyRatings>(() => ({ answers: [], history: [] }));

let changes = 0;

async function read(): Promise<void> {
  const before = changes;
  const records = await stored.list();
  // An answer given meanwhile may be missing from what was read.
  if (changes !== before) return read();
  const answers = records.sort((a, b) => a.savedAt - b.savedAt).map(({ value }) => value);
  useMyRatings.setState({ answers });
}

void read();
stored.subscribe(read);

/** Shows the change at once, stores it, and returns what would take it back. */
function apply(entries: readonly Entry[]): Entry[] {
  changes++;
  const answers = new Map(useMyRatings.getState().answers.map((answer) => [answer.key, answer]));
  const reverse = entries.map(([key]): Entry => [key, answers.get(key) ?? null]);
  for (const [key, answer] of entries) {
    answers.delete(key);
    if (answer) answers.set(key, answer);
  }
  useMyRatings.setState({ answers: [...answers.values()] });
  void stored.edit(entries.map(([key, value]) => (value ? { key, value, group: GROUP } : { key })));
  return reverse;
}

function step(entries: Entry[]): void {
  if (entries.length === 0) return;
  const reverse = apply(entries);
  useMyRatings.setState(({ history }) => ({ history: [...history, reverse] }));
}

export const giveAnswers = (answers: readonly Answer[]): void => step(answers.map((answer) => [answer.key, answer]));

export const forgetAnswers = (answers: readonly Answer[]): void => step(answers.map(({ key }) => [key, null]));

export function undoAnswer(): void {
  const { history } = useMyRatings.getState();
  const last = history.at(-1);
  if (!last) return;
  apply(last);
  useMyRatings.setState({ history: history.slice(0, -1) });
}
