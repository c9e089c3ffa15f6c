import { ListX, Undo2, X } from 'lucide-react';
import { Fragment, type ReactNode, useState } from 'react';
import { type Answer, answerOf } from '../../core/recommend/answers.ts';
import type { ModelFacts } from '../../core/recommend/facts.ts';
import type { Advice, Because, ScoredItem } from '../../core/recommend/recommender.ts';
import { clearFilters, useForYou } from '../../state/recommend/for-you.ts';
import { giveAnswers, undoAnswer, useMyRatings } from '../../state/recommend/my-ratings.ts';
import { Button, IconButton } from '../../ui/Button.tsx';
import { EmptyState } from '../../ui/Layout.tsx';
import { ItemRow, Prediction, RemoveRow } from './ItemRow.tsx';
import { filterCount } from './ListControls.tsx';
import { useGlide } from './use-glide.ts';
import { shortTitle } from './words.ts';

interface AdviceProps {
  label: string;
  advice: Advice;
  facts: ModelFacts;
  onOpen(item: ScoredItem): void;
}

export function AdviceList({ label, advice, facts, onOpen }: AdviceProps): ReactNode {
  const list = useGlide(advice);
  if (advice.items.length === 0) return <NothingLeft facts={facts} />;
  return (
    <ol ref={list} className="item-list ranked" aria-label={label}>
      {advice.items.map((item) => (
        <ItemRow
          key={item.key}
          {...{ item, facts }}
          note={item.because && <BecauseNote because={item.because} facts={facts} />}
          figure={<Prediction {...{ item, facts }} />}
          action={
            <RemoveRow
              label={`Hide ${item.title}`}
              icon={X}
              onRemove={() => giveAnswers([answerOf(item, { kind: 'dismissed' })])}
            />
          }
          onOpen={() => onOpen(item)}
        />
      ))}
    </ol>
  );
}

interface BecauseProps {
  because: Because;
  facts: ModelFacts;
  who?: 'you' | 'they';
}

export function BecauseNote({ because: { titles, liked }, facts, who = 'you' }: BecauseProps): ReactNode {
  const chose = who === 'you' ? 'liked' : 'chose';
  return (
    <>
      Because {who} {facts.scale ? 'rated' : liked ? chose : 'turned down'}{' '}
      {titles.map((title, at) => (
        <Fragment key={at}>
          {at > 0 && ' and '}
          <em>{shortTitle(title)}</em>
        </Fragment>
      ))}
      {facts.scale && !liked && ' low'}
    </>
  );
}

/** Stays in view after an item is hidden, when the card's own Undo may be a long scroll away. */
export function HiddenBar(): ReactNode {
  const [closed, setClosed] = useState<Answer | null>(null);
  const hidden = useMyRatings(({ answers, history }) => {
    const [last, step] = [answers.at(-1), history.at(-1)];
    return last?.kind === 'dismissed' && step?.length === 1 && step[0][0] === last.key ? last : null;
  });
  return (
    <div className="hidden-bar" role="status">
      {hidden && hidden !== closed && (
        <>
          <span>{shortTitle(hidden.title)} is hidden.</span>
          <Button compact icon={Undo2} onClick={undoAnswer}>
            Bring it back
          </Button>
          <IconButton label="Close" icon={X} compact onClick={() => setClosed(hidden)} />
        </>
      )}
    </div>
  );
}

export function NothingLeft({ facts }: { facts: ModelFacts }): ReactNode {
  const filtered = useForYou(({ options }) => filterCount(options) > 0);
  return (
    <EmptyState
      icon={ListX}
      title="Nothing left to recommend"
      actions={filtered && <Button onClick={clearFilters}>Clear filters</Button>}
    >
      {filtered
        ? `No other ${facts.itemKind} passes these filters.`
        : `Every ${facts.itemKind} is already rated or hidden. Remove an answer, or load more data.`}
    </EmptyState>
  );
}
