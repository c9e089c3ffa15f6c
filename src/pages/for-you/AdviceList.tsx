import { ListX, X } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import type { Advice, Advised } from '../../core/recommend/adviser.ts';
import { answerOf } from '../../core/recommend/answers.ts';
import type { ModelFacts } from '../../core/recommend/facts.ts';
import { clearFilters, useForYou } from '../../state/for-you.ts';
import { giveAnswers } from '../../state/my-ratings.ts';
import { announce } from '../../ui/announce.ts';
import { Button, IconButton } from '../../ui/Button.tsx';
import { EmptyState } from '../../ui/Layout.tsx';
import { ItemRow, Prediction } from './ItemRow.tsx';
import { filterCount } from './ListControls.tsx';
import { shortTitle } from './words.ts';

interface AdviceProps {
  label: string;
  advice: Advice;
  facts: ModelFacts;
  onOpen(item: Advised): void;
}

export function AdviceList({ label, advice, facts, onOpen }: AdviceProps): ReactNode {
  if (advice.items.length === 0) return <NothingLeft facts={facts} />;
  const hide = (item: Advised, button: HTMLElement): void => {
    // The row is about to go, and would take the focus with it.
    const row = button.closest('li');
    (row?.nextElementSibling ?? row?.previousElementSibling)
      ?.querySelector<HTMLElement>('.item-hide')
      ?.focus({ preventScroll: true });
    giveAnswers([answerOf(item, { kind: 'dismissed' })]);
    announce(`${item.title} is hidden. Undo brings it back.`);
  };
  const because = (titles: string[]): ReactNode =>
    titles.length > 0 && (
      <>
        Because you rated{' '}
        {titles.map((title, at) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: two items may share a title
          <Fragment key={at}>
            {at > 0 && ' and '}
            <em>{shortTitle(title)}</em>
          </Fragment>
        ))}
      </>
    );
  return (
    <ol className="item-list ranked" aria-label={label}>
      {advice.items.map((item) => (
        <ItemRow
          key={item.key}
          {...{ item, facts }}
          note={because(item.because)}
          figure={<Prediction {...{ item, facts }} />}
          action={
            <IconButton
              className="item-hide"
              label={`Hide ${item.title}`}
              icon={X}
              compact
              onClick={({ currentTarget }) => hide(item, currentTarget)}
            />
          }
          onOpen={() => onOpen(item)}
        />
      ))}
    </ol>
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
