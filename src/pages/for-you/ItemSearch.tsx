import { type ReactNode, useRef, useState } from 'react';
import type { ScoredItem } from '../../core/recommend/recommender.ts';
import { useForYou } from '../../state/recommend/for-you.ts';
import { useMyRatings } from '../../state/recommend/my-ratings.ts';
import { useRecommender } from '../../state/recommend/recommender.ts';
import { TextField } from '../../ui/Field.tsx';
import { LastYearNote } from './film-links.tsx';
import { ItemRow, Prediction } from './ItemRow.tsx';
import { type InUse, Waiting } from './ModelGate.tsx';
import { saidText } from './words.ts';

/** With fewer results than this, the one that was wanted may well be missing. */
const FEW_FOUND = 4;

/** A search box whose results show my predicted rating. Enter takes the first; the arrows walk through them. */
export function ItemSearch({
  model,
  facts,
  label,
  onChoose,
}: InUse & { label: string; onChoose(item: ScoredItem): void }): ReactNode {
  const [query, setQuery] = useState('');
  const [wanted, setWanted] = useState(false);
  const box = useRef<HTMLElement>(null);
  const answers = useMyRatings((state) => state.answers);
  const stars = useForYou(({ options }) => options.stars);
  // The index is built on the first call, so that is made as soon as the box has the focus.
  const asked = useRecommender('search', wanted ? { model: model.ref, answers, query, stars } : null);
  const found = asked.reply?.query.trim() ? asked.reply.items : undefined;

  const controls = (): HTMLElement[] => [...(box.current?.querySelectorAll<HTMLElement>('input, button') ?? [])];
  const choose = (item: ScoredItem): void => {
    controls()[0].focus();
    setQuery('');
    setWanted(false);
    onChoose(item);
  };
  const noteOn = ({ key }: ScoredItem): string | undefined => {
    const answer = answers.find((other) => other.key === key);
    return answer && saidText(answer, facts.itemKind);
  };

  return (
    <search
      ref={box}
      className="stack tight"
      onKeyDown={(event) => {
        const at = controls().indexOf(event.target as HTMLElement);
        const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
        if (step) controls()[at + step]?.focus();
        else if (event.key === 'Enter' && at === 0 && asked.reply?.query === query && found?.[0]) choose(found[0]);
        else return;
        event.preventDefault();
      }}
    >
      <TextField
        type="search"
        label={label}
        hideLabel
        placeholder={label}
        enterKeyHint="search"
        value={query}
        onFocus={() => setWanted(true)}
        onChange={(text) => {
          setQuery(text);
          setWanted(true);
        }}
      />
      {query.trim() !== '' && !found && <Waiting asked={asked} label="Searching" />}
      {query.trim() !== '' && found && (
        <ul className="item-list compact" aria-label="Search results">
          {found.map((item) => (
            <ItemRow
              key={item.key}
              {...{ item, facts }}
              note={noteOn(item)}
              figure={<Prediction {...{ item, facts }} />}
              onOpen={() => choose(item)}
            />
          ))}
          {found.length === 0 && (
            <li className="muted small">
              No {facts.itemKind} here is called that. The search reads titles, not{' '}
              {facts.itemKind === 'film' ? 'directors or actors' : 'descriptions'}.
            </li>
          )}
        </ul>
      )}
      {query.trim() !== '' && found && found.length < FEW_FOUND && <LastYearNote facts={facts} />}
    </search>
  );
}
