import { Columns2, RefreshCw, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { countOf, formatNumber } from '../../core/format.ts';
import type { ModelFacts } from '../../core/recommend/facts.ts';
import type { Advice } from '../../core/recommend/recommender.ts';
import { useDataset } from '../../state/data/dataset.ts';
import {
  type Beside,
  compareWith,
  compareWithNew,
  retrainWithMe,
  useBesideTask,
  useForYou,
} from '../../state/recommend/for-you.ts';
import { optionOf, useModelInUse } from '../../state/recommend/model-in-use.ts';
import { answerTo, isSameAnswer, useMyRatings } from '../../state/recommend/my-ratings.ts';
import { useRecommender } from '../../state/recommend/recommender.ts';
import { Button, IconButton } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { SelectField } from '../../ui/Field.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';
import { AdviceList } from './AdviceList.tsx';
import type { Subject } from './ItemDialog.tsx';
import { type InUse, Waiting } from './ModelGate.tsx';
import { rowWord } from './words.ts';

const NONE = '';
const PLAIN_TITLE = 'Plain ALS';
const FEW_RATINGS = 5;

/** The ways to put a second list beside the first. */
export function CompareControls({ model, facts, rated }: InUse & { rated: number }): ReactNode {
  const { usable, blend } = useModelInUse();
  const hasData = useDataset(({ current }) => current !== null);
  const task = useBesideTask();
  const besideId = useForYou(({ beside }) => beside?.model.id);
  const others = usable.filter((other) => other !== model && (other === blend || !other.automatic));
  const choose = (id: string): void => {
    const other = others.find(({ ref }) => ref.id === id);
    compareWith(other ? { title: other.label, model: other.ref } : null);
  };
  return (
    <div className="stack tight">
      <div className="row compare-controls">
        {hasData && (
          <Button icon={Columns2} disabled={rated === 0} onClick={() => compareWithNew('als', PLAIN_TITLE)}>
            Compare with plain ALS
          </Button>
        )}
        {hasData && !blend && (
          <Button icon={Columns2} disabled={rated === 0} onClick={() => compareWithNew('blend', 'Blend')}>
            Compare with the blend
          </Button>
        )}
        {facts.hasRatings && (
          <Button icon={RefreshCw} disabled={rated === 0} onClick={() => retrainWithMe(model)}>
            Retrain with my ratings
          </Button>
        )}
        {others.length > 0 && (
          <SelectField
            label="Compare with another model"
            hideLabel
            value={others.find(({ ref }) => ref.id === besideId)?.ref.id ?? NONE}
            options={[{ value: NONE, label: 'Compare with a trained model…' }, ...others.map(optionOf)]}
            onChange={choose}
          />
        )}
      </div>
      {task.progress && <ProgressBar progress={task.progress} onCancel={task.cancel} />}
      {task.error && <Callout tone="danger">{task.error}</Callout>}
    </div>
  );
}

/** On a narrow screen the second list opens below the first, out of sight. */
const reveal = (heading: HTMLElement | null): void => heading?.scrollIntoView({ block: 'nearest' });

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

  const isStale =
    retrained !== undefined &&
    (retrained.answers.length !== answers.length ||
      retrained.answers.some((answer) => !isSameAnswer(answer, answerTo(answer.key))));
  return (
    <div className="stack tight">
      <div className="list-heading" ref={list && facts && reveal}>
        <div>
          <h3>{title}</h3>
          <p className="muted small">
            {list && facts && summaryOf(list, first, facts)}
            {isStale && ' It rests on your ratings as they were then: retrain to bring it up to date.'}
          </p>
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

/** How the second list differs, and the two signs of ranking by predicted rating alone. */
function summaryOf({ items, popular }: Advice, first: Advice, facts: ModelFacts): string {
  if (popular) return 'None of your ratings is of its items, so these are the most rated.';
  const keys = new Set(first.items.map(({ key }) => key));
  const thin = items.filter(({ count }) => count < FEW_RATINGS).length;
  const highest = Math.max(...items.map(({ raw }) => raw ?? Number.NEGATIVE_INFINITY));
  const most = facts.scale?.max ?? Number.POSITIVE_INFINITY;
  return [
    `${items.filter(({ key }) => keys.has(key)).length} of ${items.length} in common.`,
    thin > 0 &&
      `Here ${thin} ${thin === 1 ? 'rests' : 'rest'} on under ${countOf(FEW_RATINGS, rowWord(facts))}: too few to trust.`,
    highest > most + 0.05 && `It predicts up to ${highest.toFixed(1)} out of ${formatNumber(most)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
