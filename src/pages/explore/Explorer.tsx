import { CircleOff } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import type { ItemMap } from '../../core/explore/item-map.ts';
import { hrefOf } from '../../state/app/route.ts';
import { chooseItem, useChosenId, useExplore } from '../../state/recommend/explore.ts';
import { useMyRatings } from '../../state/recommend/my-ratings.ts';
import { useRecommender } from '../../state/recommend/recommender.ts';
import { Button, LinkButton } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { Card, EmptyState } from '../../ui/Layout.tsx';
import { ItemSearch } from '../for-you/ItemSearch.tsx';
import { type InUse, Waiting } from '../for-you/ModelGate.tsx';
import { QuestionCard } from '../for-you/QuestionCard.tsx';
import { Directions, Variance } from './Directions.tsx';
import { ItemPanel } from './ItemPanel.tsx';
import { MapCard } from './MapCard.tsx';
import { SimilarUsers } from './SimilarUsers.tsx';

/** Everything that is read from one model's factors. */
export function Explorer(inUse: InUse): ReactNode {
  const unitLength = useExplore((state) => state.unitLength);
  const asked = useRecommender('map', { model: inUse.model.ref, unitLength });
  if (asked.reply?.points.length) return <Views {...inUse} map={asked.reply} />;
  return (
    <Card>
      {asked.reply ? (
        <EmptyState
          icon={CircleOff}
          title="Every factor of this model is zero"
          actions={<LinkButton href={hrefOf('train')}>Go to Train</LinkButton>}
        >
          It found no pattern to draw. Train one with a smaller lambda, or on more ratings.
        </EmptyState>
      ) : (
        <Waiting asked={asked} label="Drawing the map" />
      )}
    </Card>
  );
}

function Views({ model, facts, map }: InUse & { map: ItemMap }): ReactNode {
  const { points } = map;
  const { itemKind } = facts;
  const top = useRef<HTMLDivElement>(null);
  const { unitLength, includeRare } = useExplore();
  const answers = useMyRatings((state) => state.answers);
  const id = useChosenId();
  const wellKnown = points[map.fitted - 1].count;
  const rareBelow = wellKnown > points[points.length - 1].count ? wellKnown : null;
  const minCount = includeRare ? 0 : (rareBelow ?? 0);
  const me = useRecommender('locate', { model: model.ref, answers, unitLength });
  const chosen = useRecommender('similarItems', id === null ? null : { model: model.ref, answers, id, minCount });

  const showOnMap = (other: string): void => {
    chooseItem(other);
    top.current?.scrollIntoView();
    top.current?.querySelector<HTMLElement>('[role=application]')?.focus({ preventScroll: true });
  };
  return (
    <>
      <div ref={top} className="explore-top">
        <MapCard {...{ map, facts }} me={me.reply} similar={chosen.reply?.similar} />
        <Card className="explore-side">
          <ItemSearch {...{ model, facts }} label="Find on the map" onChoose={(item) => chooseItem(item.id)} />
          {chosen.error && (
            <Callout tone="warning" actions={<Button onClick={() => chooseItem(undefined)}>Close</Button>}>
              {chosen.error}
            </Callout>
          )}
          {chosen.reply ? (
            <ItemPanel
              {...{ ...chosen.reply, facts, rareBelow }}
              onMap={points.some(({ item }) => item === chosen.reply?.item.item)}
            />
          ) : (
            <section className="stack tight explore-rate" aria-label="Rate">
              <div>
                <h2>{me.reply?.place ? 'Every rating moves you' : 'Put yourself on the map'}</h2>
                <p className="muted small">Rate this {itemKind}, or choose any dot.</p>
              </div>
              {me.reply ? (
                <QuestionCard question={me.reply.question} facts={facts} />
              ) : (
                <Waiting asked={me} label="Finding your place" />
              )}
            </section>
          )}
        </Card>
      </div>
      {map.shares[0] > 0 && <Directions {...{ map, facts }} place={me.reply?.place} onChoose={showOnMap} />}
      <div className="grid">
        <Variance shares={map.shares} />
        {facts.users > 0 && <SimilarUsers {...{ model, facts }} />}
      </div>
    </>
  );
}
