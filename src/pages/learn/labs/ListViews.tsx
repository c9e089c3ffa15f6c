import { type ReactNode, useState } from 'react';
import type { CatalogueItem, Scale } from '../../../core/data/dataset.ts';
import { countOf, formatCount, formatNumber, formatPercent, formatScore, formatSeconds } from '../../../core/format.ts';
import type { Recommendation } from '../../../core/recommend/list.ts';
import type { RunSpec } from '../../../lessons/format/lesson.ts';
import { DataTable } from '../../../ui/DataTable.tsx';
import { type Option, Segmented, SelectField } from '../../../ui/Field.tsx';
import { Stats } from '../../../ui/Layout.tsx';
import { useKept } from '../lesson/context.ts';
import { Result } from '../Waiting.tsx';
import { useMeasured, type ViewProps } from './view.ts';

const titleOf = ({ title, year }: CatalogueItem): string => (year ? `${title} (${year})` : title);

const STARS = [
  { value: 'raw', label: 'Raw' },
  { value: 'stars', label: 'Clipped' },
  { value: 'rescaled', label: 'Rescaled' },
] as const;

export function ListView({ run }: ViewProps): ReactNode {
  const [user, setUser] = useState('');
  const [shown, setShown] = useState<(typeof STARS)[number]['value']>('raw');
  const measured = useMeasured(run, async (measure, job) => ({
    ...(await measure('list', run, job)),
    summary: (await measure('data', run, job)).summary,
  }));
  return (
    <Result of={measured}>
      {({ lists, figures, summary }) => {
        const list = lists.find((one) => one.user === user) ?? lists[0];
        const hasStars = list.items.some(({ raw }) => raw !== null);
        return (
          <>
            <Stats
              items={[
                {
                  label: 'Highest score',
                  value: formatScore(figures.get('lists.highest'), 2),
                  note: 'In the lists of many users',
                },
                {
                  label: 'Typical listed item',
                  value: countOf(figures.get('lists.medianCount') ?? 0, 'rating'),
                  note: 'The median, in training',
                },
                {
                  label: 'Obscure',
                  value: formatPercent(figures.get('lists.rareShare') ?? 0, 0),
                  note: 'Listed with under 5 ratings',
                },
                {
                  label: run.experiment.data.source.kind === 'sample' ? 'Films' : 'Items',
                  value: formatCount(summary.items),
                  note: 'Left to recommend',
                },
              ]}
            />
            <div className="lab-list-fields grid">
              <SelectField
                label="Top ten for"
                value={list.user}
                options={lists.map((one) => ({ value: one.user, label: `User ${one.user}` }))}
                onChange={setUser}
              />
              {hasStars && <Segmented<typeof shown> label="Stars" value={shown} options={STARS} onChange={setShown} />}
            </div>
            <DataTable<(typeof list.items)[number]>
              caption={`The top ten for user ${list.user}`}
              rows={list.items}
              columns={[
                { header: 'Title', cell: titleOf },
                {
                  header: hasStars ? 'Stars' : 'Score',
                  numeric: true,
                  cell: (row) => formatScore(hasStars ? row[shown] : row.score, 2),
                },
                { header: 'Ratings', numeric: true, cell: ({ count }) => formatCount(count) },
              ]}
            />
          </>
        );
      }}
    </Result>
  );
}

const WAYS = { foldIn: 'Folded in', retrain: 'Retrained' };
const UNRATED = '';

/** The whole numbers of a short scale, or else its ends and middle; and whatever the rating is now. */
function ratingOptions({ min, max }: Scale, present: number | null): Option<string>[] {
  const whole = Array.from(
    { length: Math.min(12, Math.floor(max) - Math.ceil(min) + 1) },
    (_, at) => Math.ceil(min) + at,
  );
  const values = new Set([
    ...(whole.length < 12 ? whole : [min, (min + max) / 2, max]),
    ...(present === null ? [] : [present]),
  ]);
  const options = [...values]
    .sort((a, b) => b - a)
    .map((value) => ({ value: String(value), label: `${formatNumber(value)} ★` }));
  return [...options, { value: UNRATED, label: 'Not seen' }];
}

export function NewcomerView({ lab, run }: ViewProps): ReactNode {
  const [own = [], setOwn] = useKept<RunSpec['ratings']>('ratings', lab.id);
  const ratings = lab.ratings.map((given) => own.find(({ item }) => item === given.item) ?? given);
  const rate = (at: number, typed: string): void =>
    setOwn(ratings.with(at, { item: ratings[at].item, value: typed === UNRATED ? null : Number(typed) }));
  return (
    <Result of={useMeasured([run, ratings], (measure, job) => measure('newcomer', { ...run, ratings }, job))}>
      {({ offered, scale, ways, figures }) => (
        <>
          <div className="lab-fields grid">
            {offered.slice(0, ratings.length).map((item, at) => (
              <SelectField
                key={item.id}
                label={item.title}
                value={String(ratings[at].value ?? UNRATED)}
                options={ratingOptions(scale, ratings[at].value)}
                onChange={(typed) => rate(at, typed)}
              />
            ))}
          </div>
          {ways.length === 0 ? (
            <p className="muted small">Give at least one rating to get a list.</p>
          ) : (
            <p className="small">
              The two lists share <strong>{figures.get('newcomer.overlap')}</strong> of their {ways[0].items.length}{' '}
              titles. Those in one list only are marked.
            </p>
          )}
          <div className="lab-lists grid">
            {ways.map(({ name, items, seconds }, at) => (
              <OneList
                key={name}
                title={`${WAYS[name]}, in ${seconds < 0.001 ? 'under 1 ms' : formatSeconds(seconds)}`}
                items={items}
                other={ways[1 - at].items}
              />
            ))}
          </div>
        </>
      )}
    </Result>
  );
}

function OneList({
  title,
  items,
  other,
}: {
  title: string;
  items: Recommendation[];
  other: Recommendation[];
}): ReactNode {
  const cell = (row: Recommendation): ReactNode =>
    other.some(({ id }) => id === row.id) ? titleOf(row) : <mark>{titleOf(row)}</mark>;
  return (
    <DataTable
      caption={title}
      rows={items}
      columns={[
        { header: title, cell },
        { header: 'Score', numeric: true, cell: ({ score }) => formatScore(score, 2) },
      ]}
    />
  );
}
