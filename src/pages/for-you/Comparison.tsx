import { RefreshCw, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { countOf } from '../../core/format.ts';
import type { Advice } from '../../core/recommend/adviser.ts';
import { useDataset } from '../../state/dataset.ts';
import {
  type Beside,
  compareWith,
  compareWithNew,
  retrainWithMe,
  useBesideTask,
  useForYou,
  useModelInUse,
} from '../../state/for-you.ts';
import { useMyRatings } from '../../state/my-ratings.ts';
import { useRecommender } from '../../state/recommend.ts';
import { Button, IconButton } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { SelectField } from '../../ui/Field.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';
import { AdviceList } from './AdviceList.tsx';
import type { Subject } from './ItemDialog.tsx';
import { type InUse, optionOf, Waiting } from './ModelGate.tsx';
import { rowWord } from './words.ts';

const NONE = '';
const TUTORIAL = 'tutorial';
const BLEND = 'blend';
const TUTORIAL_TITLE = 'The tutorial’s plain ALS';
const FEW_RATINGS = 5;

/** The ways to put a second list beside the first. */
export function CompareControls({ model, facts, rated }: InUse & { rated: number }): ReactNode {
  const { usable, blend } = useModelInUse();
  const hasData = useDataset(({ current }) => current !== null);
  const task = useBesideTask();
  const others = usable.filter((other) => other !== model);
  const choose = async (id: string): Promise<void> => {
    const other = others.find(({ ref }) => ref.id === id);
    if (other) compareWith({ title: other.label, model: other.ref });
    else await (id === TUTORIAL ? compareWithNew('als', TUTORIAL_TITLE) : compareWithNew('blend', 'Blend'));
  };
  return (
    <div className="stack tight">
      <div className="row">
        <SelectField
          label="Compare with another model"
          hideLabel
          value={NONE}
          options={[
            { value: NONE, label: 'Compare with…', disabled: true },
            ...(hasData ? [{ value: TUTORIAL, label: TUTORIAL_TITLE }] : []),
            ...(hasData && !blend ? [{ value: BLEND, label: 'Blend' }] : []),
            ...others.map(optionOf),
          ]}
          onChange={choose}
        />
        {facts.hasRatings && (
          <Button icon={RefreshCw} disabled={rated === 0} onClick={() => retrainWithMe(model)}>
            Retrain with my ratings
          </Button>
        )}
      </div>
      {task.progress && <ProgressBar progress={task.progress} onCancel={task.cancel} />}
      {task.error && <Callout tone="danger">{task.error}</Callout>}
    </div>
  );
}

export function BesideList({
  beside,
  first,
  onOpen,
}: {
  beside: Beside;
  first: Advice;
  onOpen(subject: Subject): void;
}): ReactNode {
  const { title, model, retrained } = beside;
  const answers = useMyRatings((state) => state.answers);
  const options = useForYou((state) => state.options);
  const facts = useRecommender('facts', { model }).reply;
  const asked = useRecommender('advise', { model, answers, options, user: retrained?.user });
  const list = asked.reply?.list;

  const summary = ({ items, popular }: Advice, word: string): string => {
    if (popular) return 'None of your ratings is of its items, so these are the most rated.';
    const keys = new Set(first.items.map(({ key }) => key));
    const shared = `${items.filter(({ key }) => keys.has(key)).length} of ${items.length} in common.`;
    const thin = items.filter(({ count }) => count < FEW_RATINGS).length;
    if (retrained && retrained.answers !== answers) return `${shared} Your answers have changed since it was trained.`;
    return thin === 0
      ? shared
      : `${shared} ${thin} of them ${thin === 1 ? 'rests' : 'rest'} on under ${countOf(FEW_RATINGS, word)}: too few to trust.`;
  };
  return (
    <div className="stack tight">
      <div className="list-heading">
        <div>
          <h3>{title}</h3>
          <p className="muted small">{list && facts && summary(list, rowWord(facts))}</p>
        </div>
        <IconButton label="Stop comparing" icon={X} compact onClick={() => compareWith(null)} />
      </div>
      {list && facts ? (
        <AdviceList
          label={title}
          advice={list}
          facts={facts}
          onOpen={({ id, title }) => onOpen({ model, facts, id, title, user: retrained?.user })}
        />
      ) : (
        <Waiting asked={asked} label="Making its list" />
      )}
    </div>
  );
}
