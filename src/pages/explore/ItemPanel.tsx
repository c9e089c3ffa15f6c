import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { countOf } from '../../core/format.ts';
import { answerOf, convertValue } from '../../core/recommend/answers.ts';
import type { ModelFacts } from '../../core/recommend/facts.ts';
import { chooseItem, useExplore } from '../../state/recommend/explore.ts';
import { giveAnswers, useMyRatings } from '../../state/recommend/my-ratings.ts';
import type { Reply } from '../../state/recommend/recommender.ts';
import { announce } from '../../ui/announce.ts';
import { IconButton } from '../../ui/Button.tsx';
import { Checkbox } from '../../ui/Field.tsx';
import { LookUp } from '../for-you/film-links.tsx';
import { ItemRow } from '../for-you/ItemRow.tsx';
import { RatingInput } from '../for-you/RatingInput.tsx';
import { SaveButton } from '../for-you/Watchlist.tsx';
import { detailsOf, rowWord, verdictText } from '../for-you/words.ts';

interface ItemPanelProps extends Reply<'similarItems'> {
  facts: ModelFacts;
  onMap: boolean;
  /** Items with fewer ratings count as rare; null if none does. */
  rareBelow: number | null;
}

/** The chosen item: a way to rate it, and those most like it. */
export function ItemPanel({ item, similar, facts, onMap, rareBelow }: ItemPanelProps): ReactNode {
  const { scale, itemKind } = facts;
  const includeRare = useExplore((state) => state.includeRare);
  const answer = useMyRatings(({ answers }) => answers.find(({ key }) => key === item.key));
  const rate = (value: number): void => {
    const verdict = { kind: 'rated', value, scale } as const;
    giveAnswers([answerOf(item, verdict)]);
    announce(`${item.title}: ${verdictText(verdict, itemKind)}.`);
  };
  const facets = [
    countOf(item.count, rowWord(facts)),
    item.stars !== null && answer?.kind !== 'rated' && `you might give it ${item.stars.toFixed(1)}`,
  ];
  return (
    <section className="stack tight item-panel" aria-label={`Chosen ${itemKind}`}>
      <div className="item-panel-header">
        <div>
          <h2>{item.title}</h2>
          <p className="muted small">{detailsOf(item)}</p>
          <p className="muted small">{facets.filter(Boolean).join(' · ')}</p>
        </div>
        <IconButton label="Close" icon={X} onClick={() => chooseItem(undefined)} />
      </div>
      <RatingInput
        key={item.key}
        title={item.title}
        scale={scale}
        itemKind={itemKind}
        value={answer?.kind === 'rated' ? convertValue(answer.value, answer.scale, scale) : undefined}
        onRate={rate}
      />
      <div className="row">
        <SaveButton {...{ item, facts }} labelled />
        <LookUp {...{ item, facts }} />
      </div>
      {!onMap && <p className="muted small">The model knows too little of this {itemKind} to put it on the map.</p>}
      {similar.length > 0 && (
        <>
          <div className="row spread small">
            <h3>Similar {itemKind}s</h3>
            <span className="muted">cosine</span>
          </div>
          <ol className="item-list compact" aria-label={`Similar ${itemKind}s`}>
            {similar.map((other) => (
              <ItemRow
                key={other.id}
                item={other}
                facts={facts}
                figure={<b>{other.cosine.toFixed(2)}</b>}
                onOpen={() => chooseItem(other.id)}
              />
            ))}
          </ol>
        </>
      )}
      {onMap && rareBelow !== null && (
        <Checkbox
          label={`Include those with under ${countOf(rareBelow, rowWord(facts))}`}
          checked={includeRare}
          onChange={(checked) => useExplore.setState({ includeRare: checked })}
        />
      )}
    </section>
  );
}
