import { Download, Users } from 'lucide-react';
import type { ReactNode } from 'react';
import { countOf, formatNumber, formatPercent } from '../../core/format.ts';
import { genreCounts } from '../../core/recommend/genres.ts';
import { navigate, useRoute } from '../../state/app/route.ts';
import { makeAllLists, useAllListsTask, useForYou } from '../../state/recommend/for-you.ts';
import { type Reply, useRecommender } from '../../state/recommend/recommender.ts';
import { Button } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { download } from '../../ui/download.ts';
import { Card, EmptyState } from '../../ui/Layout.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';
import { BecauseNote, NothingLeft } from './AdviceList.tsx';
import { ItemRow, Prediction, StarFigure } from './ItemRow.tsx';
import { filterCount, ListControls } from './ListControls.tsx';
import { type InUse, Waiting } from './ModelGate.tsx';
import { UserPicker } from './UserPicker.tsx';

const GENRES_SHOWN = 8;

/** `#/for-you/user?id=7`: one user's favourites beside their list. */
export function AnyUser({ model, facts }: InUse): ReactNode {
  const id = useRoute(({ query }) => new URLSearchParams(query).get('id')) ?? facts.firstUser ?? '';
  const options = useForYou((state) => state.options);
  const asked = useRecommender('user', id === '' ? null : { model: model.ref, id, options });
  const { progress, error, cancel } = useAllListsTask();
  if (facts.users === 0) {
    return (
      <Card>
        <EmptyState icon={Users} title="This model holds no users">
          It was saved without them. Your own list, and the lists for items, still work.
        </EmptyState>
      </Card>
    );
  }

  const saveAll = async (): Promise<void> => {
    const csv = await makeAllLists(model.ref);
    if (csv) download('recommendations.csv', csv);
  };
  return (
    <>
      <Card>
        <div className="row spread any-user-bar">
          <UserPicker
            model={model.ref}
            id={id}
            error={asked.error}
            onChange={(chosen) =>
              navigate('for-you', { path: 'user', query: String(new URLSearchParams({ id: chosen })), replace: true })
            }
          />
          <Button icon={Download} disabled={progress !== null} onClick={saveAll}>
            Download the top {options.top} for {countOf(facts.users, 'user')}
            {filterCount(options) > 0 && ', filtered'}
          </Button>
        </div>
        {progress && <ProgressBar progress={progress} onCancel={cancel} />}
        {error && <Callout tone="danger">{error}</Callout>}
        <ListControls {...{ model, facts }} forUsers />
        {id !== '' && !asked.reply && !asked.error && <Waiting asked={asked} label="Making the list" />}
      </Card>
      {asked.reply && <UserLists facts={facts} user={asked.reply} />}
    </>
  );
}

function UserLists({ facts, user }: Pick<InUse, 'facts'> & { user: Reply<'user'> }): ReactNode {
  const { id, ratings, favourites, list } = user;
  const options = useForYou((state) => state.options);
  return (
    <>
      <div className="grid">
        <Card
          title={`Favourites of user ${id}`}
          description={
            facts.hasRatings
              ? `The top of their ${countOf(ratings, facts.scale ? 'rating' : facts.itemKind)}.`
              : 'This model came without its ratings, so their list may hold what they already know.'
          }
        >
          <ol className="item-list ranked" aria-label="Favourites">
            {favourites.map((item) => (
              <ItemRow
                key={item.item}
                {...{ item, facts }}
                figure={
                  facts.scale ? (
                    <StarFigure label="Their rating">{formatNumber(item.value)}</StarFigure>
                  ) : (
                    <b>× {formatNumber(item.value)}</b>
                  )
                }
              />
            ))}
          </ol>
        </Card>
        <Card
          className="user-list"
          title={`Recommended for user ${id}`}
          description={
            list.popular
              ? 'The model knows nothing of them, so these are the most popular.'
              : options.seen === 'allow'
                ? 'The best for them, whether they have it already or not.'
                : `The best of what they ${facts.scale ? 'have not rated' : 'do not have'}.`
          }
        >
          {list.items.length === 0 && <NothingLeft facts={facts} />}
          <ol className="item-list ranked" aria-label="Recommended">
            {list.items.map((item) => (
              <ItemRow
                key={item.item}
                {...{ item, facts }}
                note={item.because && <BecauseNote because={item.because} facts={facts} who="they" />}
                figure={<Prediction {...{ item, facts }} />}
              />
            ))}
          </ol>
        </Card>
      </div>
      <GenreShares lists={[favourites, list.items]} />
    </>
  );
}

function GenreShares({ lists }: { lists: { genres: string[] }[][] }): ReactNode {
  const genres = [...genreCounts(lists.flat()).keys()].slice(0, GENRES_SHOWN);
  if (genres.length === 0) return null;
  const counts = lists.map(genreCounts);
  const bar = (genre: string, side: number): ReactNode => {
    const share = formatPercent((counts[side].get(genre) ?? 0) / Math.max(1, lists[side].length), 0);
    return (
      <td>
        <span className="share">
          <span style={{ width: share, background: `var(--series-${side + 1})` }} />
          {share}
        </span>
      </td>
    );
  };
  return (
    <Card
      title="Genres of both"
      description="The share of each list that has the genre. A list that suits the user has a similar shape."
    >
      <table className="table genre-shares numeric">
        <thead>
          <tr>
            <th scope="col">Genre</th>
            <th scope="col">Favourites</th>
            <th scope="col">Recommended</th>
          </tr>
        </thead>
        <tbody>
          {genres.map((genre) => (
            <tr key={genre}>
              <th scope="row">{genre}</th>
              {bar(genre, 0)}
              {bar(genre, 1)}
            </tr>
          ))}
        </tbody>
      </table>
    </Card>
  );
}
