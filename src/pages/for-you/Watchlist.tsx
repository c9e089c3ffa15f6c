import { Bookmark, Download, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { countOf } from '../../core/format.ts';
import { type Answer, answerOf, type KeyedItem, savedAsCsv } from '../../core/recommend/answers.ts';
import type { ModelFacts } from '../../core/recommend/facts.ts';
import { answerTo, forgetAnswers, giveAnswers, useMyRatings } from '../../state/recommend/my-ratings.ts';
import { Button, IconButton } from '../../ui/Button.tsx';
import { download } from '../../ui/download.ts';
import { Card } from '../../ui/Layout.tsx';
import { ItemRow, RemoveRow } from './ItemRow.tsx';
import { savedListName } from './words.ts';

interface SaveProps {
  item: KeyedItem;
  facts: ModelFacts;
  /** Shows its name beside the icon. */
  labelled?: boolean;
}

/** Puts an item on the watchlist, or takes it off. What has been rated cannot go there. */
export function SaveButton({ item, facts, labelled }: SaveProps): ReactNode {
  const answer = useMyRatings(() => answerTo(item.key));
  if (answer?.kind === 'rated') return null;
  const saved = answer?.kind === 'saved';
  const list = savedListName(facts.itemKind);
  const shared = {
    icon: Bookmark,
    className: 'save-button',
    'aria-pressed': saved,
    onClick: () => (saved ? forgetAnswers([answer]) : giveAnswers([answerOf(item, { kind: 'saved' })])),
  };
  return labelled ? (
    <Button {...shared}>{facts.itemKind === 'film' ? 'Watchlist' : 'Save'}</Button>
  ) : (
    <IconButton {...shared} compact label={`Keep ${item.title} on my ${list}`} />
  );
}

interface WatchlistProps {
  answers: readonly Answer[];
  facts: ModelFacts;
  onOpen(answer: Answer): void;
}

export function Watchlist({ answers, facts, onOpen }: WatchlistProps): ReactNode {
  const { itemKind } = facts;
  const saved = answers.filter(({ kind }) => kind === 'saved').reverse();
  if (saved.length === 0) return null;
  const list = savedListName(itemKind);
  const isFilms = itemKind === 'film';
  // Letterboxd asks for plain UTF-8, and a byte-order mark could become part of the first column's name.
  const save = (): void =>
    download(isFilms ? 'watchlist.csv' : 'saved.csv', savedAsCsv(saved, itemKind), { forExcel: !isFilms });
  return (
    <Card title={`My ${list}`} description={`${countOf(saved.length, itemKind)}. Rating one takes it off.`}>
      <ul className="item-list compact" aria-label={`My ${list}`}>
        {saved.map((answer) => (
          <ItemRow
            key={answer.key}
            item={answer}
            facts={facts}
            action={
              <RemoveRow label={`Remove ${answer.title}`} icon={Trash2} onRemove={() => forgetAnswers([answer])} />
            }
            onOpen={() => onOpen(answer)}
          />
        ))}
      </ul>
      <div className="row">
        <Button compact icon={Download} onClick={save}>
          {isFilms ? 'Export for Letterboxd' : 'Save as CSV'}
        </Button>
      </div>
      {isFilms && (
        <p className="muted small">
          On Letterboxd, import the file from your watchlist’s page. An import to your profile would mark the films as
          watched.
        </p>
      )}
    </Card>
  );
}
