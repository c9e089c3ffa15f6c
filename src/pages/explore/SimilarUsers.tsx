import { Users } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { countOf } from '../../core/format.ts';
import { hrefOf } from '../../state/app/route.ts';
import { useMyRatings } from '../../state/recommend/my-ratings.ts';
import { useRecommender } from '../../state/recommend/recommender.ts';
import { Card, EmptyState } from '../../ui/Layout.tsx';
import { type InUse, Waiting } from '../for-you/ModelGate.tsx';
import { UserPicker } from '../for-you/UserPicker.tsx';

export function SimilarUsers({ model, facts }: InUse): ReactNode {
  const [id, setId] = useState('');
  const answers = useMyRatings((state) => state.answers);
  const asked = useRecommender('similarUsers', { model: model.ref, answers, id: id || undefined });
  return (
    <Card
      title="Similar users"
      description={`Those whose factors point most nearly the same way as ${id ? 'this user’s' : 'yours'}. A cosine of 1 is the same taste.`}
    >
      <UserPicker model={model.ref} id={id} placeholder="You" error={id ? asked.error : undefined} onChange={setId} />
      {!asked.reply && !(id && asked.error) && <Waiting asked={asked} label="Comparing users" />}
      {asked.reply?.length === 0 && (
        <EmptyState icon={Users} title="Nothing to compare yet">
          {id
            ? 'The model has no taste for this user. Try another.'
            : `Rate a few ${facts.itemKind}s, or choose a user.`}
        </EmptyState>
      )}
      {asked.reply && asked.reply.length > 0 && (
        <ol className="item-list compact" aria-label="Similar users">
          {asked.reply.map((user) => (
            <li key={user.id} className="item-row">
              <div className="item-text">
                <a
                  className="item-title"
                  href={hrefOf('for-you', { path: 'user', query: String(new URLSearchParams({ id: user.id })) })}
                >
                  User {user.id}
                </a>
                <span className="item-details">{user.favourites.join(' · ')}</span>
              </div>
              <div className="item-figure numeric">
                <b>{user.cosine.toFixed(2)}</b>
                {facts.hasRatings && <span>{countOf(user.ratings, facts.itemKind)}</span>}
              </div>
            </li>
          ))}
        </ol>
      )}
    </Card>
  );
}
