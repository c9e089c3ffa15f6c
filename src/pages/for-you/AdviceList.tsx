import { ListX, X } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { answerOf } from '../../core/recommend/answers.ts';
import type { ModelFacts } from '../../core/recommend/facts.ts';
import type { Advice, Because, ScoredItem } from '../../core/recommend/recommender.ts';
import { shortTitle } from '../../core/recommend/titles.ts';
import { clearFilters, useForYou } from '../../state/recommend/for-you.ts';
import { giveAnswers } from '../../state/recommend/my-ratings.ts';
import { Button } from '../../ui/Button.tsx';
import { EmptyState } from '../../ui/Layout.tsx';
import { ItemRow, Prediction, RemoveRow } from './ItemRow.tsx';
import { filterCount } from './ListControls.tsx';
import { useRowTransitions } from './use-row-transitions.ts';
import { SaveButton } from './Watchlist.tsx';

interface AdviceProps {
  label: string;
  advice: Advice;
  facts: ModelFacts;
  onOpen(item: ScoredItem): void;
}

export function AdviceList({ label, advice, facts, onOpen }: AdviceProps): ReactNode {
  const list = useRowTransitions(advice);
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
            <div className="item-actions">
              <SaveButton {...{ item, facts }} />
              <RemoveRow
                label={`Hide ${item.title}`}
                icon={X}
                onRemove={() => giveAnswers([answerOf(item, { kind: 'dismissed' })])}
              />
            </div>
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
          <em>{shortTitle(title, facts.itemKind)}</em>
        </Fragment>
      ))}
      {facts.scale && !liked && ' low'}
    </>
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
