import { Download, ShoppingBasket, X } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { navigate, useRoute } from '../../state/app/route.ts';
import { makeAllLists, useAllListsTask, useForYou } from '../../state/recommend/for-you.ts';
import { useRecommender } from '../../state/recommend/recommender.ts';
import { Button } from '../../ui/Button.tsx';
import { download } from '../../ui/download.ts';
import { Card, EmptyState } from '../../ui/Layout.tsx';
import { TaskStatus } from '../shared/TaskStatus.tsx';
import { NothingLeft } from './AdviceList.tsx';
import { ItemRow, Prediction, RemoveRow } from './ItemRow.tsx';
import { ItemSearch } from './ItemSearch.tsx';
import { filterCount, ListControls } from './ListControls.tsx';
import { type InUse, Waiting } from './ModelGate.tsx';

const show = (ids: readonly string[]): void =>
  navigate('for-you', {
    path: 'items',
    query: String(new URLSearchParams(ids.map((id) => ['id', id]))),
    replace: true,
  });

/** `#/for-you/items?id=22423&id=85123A`: what goes with some items, and what is like the last of them. */
export function Basket({ model, facts }: InUse): ReactNode {
  const query = useRoute((route) => route.query);
  const ids = useMemo(() => new URLSearchParams(query).getAll('id'), [query]);
  const options = useForYou((state) => state.options);
  const asked = useRecommender('basket', { model: model.ref, ids, options });
  const task = useAllListsTask();
  const { itemKind } = facts;
  const { basket = [], list, similar } = asked.reply ?? {};
  const saveAll = async (): Promise<void> => {
    const csv = await makeAllLists(model.ref, 'allSimilar');
    if (csv) download('similar-items.csv', csv);
  };
  return (
    <>
      <Card>
        <ItemSearch
          {...{ model, facts }}
          label={`Add ${itemKind}s by name`}
          onChoose={({ id }) => show([...ids.filter((other) => other !== id), id])}
        />
        {basket.length > 0 && (
          <ul className="item-list compact" aria-label="Chosen">
            {basket.map((item) => (
              <ItemRow
                key={item.id}
                {...{ item, facts }}
                action={
                  <RemoveRow
                    label={`Remove ${item.title}`}
                    icon={X}
                    onRemove={() => show(basket.filter((other) => other !== item).map(({ id }) => id))}
                  />
                }
              />
            ))}
          </ul>
        )}
        <ListControls {...{ model, facts }} />
        {facts.knowsSimilarity && (
          <div className="row">
            <Button icon={Download} disabled={task.progress !== null} onClick={saveAll}>
              Download the {options.top} most similar for every {itemKind}
              {filterCount(options) > 0 && ', filtered'}
            </Button>
          </div>
        )}
        <TaskStatus task={task} />
        {!asked.reply && <Waiting asked={asked} label="Making the list" />}
      </Card>
      {list && basket.length === 0 && (
        <Card>
          <EmptyState
            icon={ShoppingBasket}
            title={ids.length > 0 ? `This model has none of those ${itemKind}s` : `Choose one ${itemKind} or more`}
          >
            Search above, to see what is like it and what the people who chose it also chose.
          </EmptyState>
        </Card>
      )}
      {list && basket.length > 0 && (
        <div className="grid">
          <Card
            title={basket.length > 1 ? 'Goes with these' : 'Goes with it'}
            description={`The list of someone who has chosen just ${basket.length > 1 ? 'these' : 'this'}.`}
          >
            {list.items.length === 0 && <NothingLeft facts={facts} />}
            <ol className="item-list ranked" aria-label="Goes with them">
              {list.items.map((item) => (
                <ItemRow
                  key={item.id}
                  {...{ item, facts }}
                  figure={<Prediction {...{ item, facts }} />}
                  onOpen={() => show([...ids, item.id])}
                />
              ))}
            </ol>
          </Card>
          {similar && (
            <Card
              title={`Like ${basket.at(-1)?.title}`}
              description="The most alike, whether well known or not. A higher figure is more alike."
            >
              {similar.length === 0 && (
                <p className="muted">The model finds nothing like it among what the filters allow.</p>
              )}
              <ol className="item-list ranked" aria-label="Similar">
                {similar.map((item) => (
                  <ItemRow
                    key={item.id}
                    {...{ item, facts }}
                    figure={<b>{item.score.toFixed(2)}</b>}
                    onOpen={() => show([item.id])}
                  />
                ))}
              </ol>
            </Card>
          )}
        </div>
      )}
    </>
  );
}
