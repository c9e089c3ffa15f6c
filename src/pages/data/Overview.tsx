import { Database } from 'lucide-react';
import { lazy, type ReactNode, Suspense, useEffect, useRef } from 'react';
import { capitalise, countOf, formatCount, formatNumber, formatPercent } from '../../core/format.ts';
import { type LoadedDataset, useLoading } from '../../state/data/dataset.ts';
import { announce } from '../../ui/announce.ts';
import { Badge } from '../../ui/Callout.tsx';
import { Card, EmptyState, Stats } from '../../ui/Layout.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';
import { Warnings } from './Notes.tsx';

const TinyMatrix = lazy(() => import('./TinyMatrix.tsx'));

export function Overview({ dataset }: { dataset: LoadedDataset | null }): ReactNode {
  return dataset ? <Loaded dataset={dataset} /> : <Waiting />;
}

function Waiting(): ReactNode {
  const { progress, cancel } = useLoading();
  return (
    <Card className="data-overview data-waiting">
      {progress ? (
        <ProgressBar progress={progress} onCancel={cancel} />
      ) : (
        <EmptyState icon={Database} title="No ratings are loaded">
          Drop a file, or choose one of the built-in datasets.
        </EmptyState>
      )}
    </Card>
  );
}

function Loaded({ dataset }: { dataset: LoadedDataset }): ReactNode {
  const { name, summary, unfiltered, ref } = dataset;
  const { ratings, users, items, sparsity, feedback, scale, mean, itemKind } = summary;
  const shownId = useRef(ref.id);
  useEffect(() => {
    if (shownId.current !== ref.id) announce(`Loaded ${countOf(ratings, 'rating')}.`);
    shownId.current = ref.id;
  }, [ref.id, ratings]);

  const each = (count: number): string => `${formatNumber(ratings / count, 3)} each, on average`;
  const explicit = feedback === 'explicit';
  const range =
    scale.min === scale.max
      ? `all ${formatNumber(scale.min)}`
      : `from ${formatNumber(scale.min)} to ${formatNumber(scale.max)}`;
  const badges = (
    <>
      {unfiltered && <Badge tone="warning">Filtered</Badge>}
      <Badge tone="info">{explicit ? 'Explicit ratings' : 'Implicit feedback'}</Badge>
    </>
  );
  return (
    <Card
      title={name}
      className="data-overview"
      description={`${explicit ? 'Ratings' : 'Counts of use,'} ${range}, with a mean of ${formatNumber(mean, 3)}.`}
      actions={badges}
    >
      <Stats
        items={[
          {
            label: explicit ? 'Ratings' : 'Interactions',
            value: formatCount(ratings),
            note: unfiltered
              ? `of ${formatCount(unfiltered.summary.ratings)} read`
              : `${summary.hasTimes ? 'with' : 'without'} times`,
          },
          { label: 'Users', value: formatCount(users), note: each(users) },
          { label: `${capitalise(itemKind)}s`, value: formatCount(items), note: each(items) },
          {
            label: 'Sparsity',
            value: formatPercent(sparsity, sparsity > 0.9999 ? 4 : 2),
            note: 'of the matrix is empty',
          },
        ]}
      />
      {dataset.spec.source.kind === 'tiny' && !unfiltered ? (
        <Suspense>
          <TinyMatrix />
        </Suspense>
      ) : (
        <Fill share={1 - sparsity} pairs={users * items} itemKind={itemKind} />
      )}
      <Warnings dataset={dataset} />
      <Origin dataset={dataset} />
    </Card>
  );
}

const CELLS = { across: 60, down: 5 };

/** The sparsity as a picture: a field of cells, of which the right share is filled. */
function Fill({ share, pairs, itemKind }: { share: number; pairs: number; itemKind: string }): ReactNode {
  const { across, down } = CELLS;
  const count = across * down;
  const filled = Math.round(share * count);
  // Each round fills one cell of every column, in steps that keep the first few far apart.
  const cells = Array.from({ length: count }, (_, at) => {
    const column = (at * 37 + 9) % across;
    return ((column * column + (column >> 2) + 2 * Math.floor(at / across)) % down) * across + column;
  });
  const path = (some: number[]): string =>
    some.map((cell) => `M${(cell % across) * 10 + 1} ${Math.floor(cell / across) * 10 + 1}h8v8h-8z`).join('');
  const known = share >= 0.5 ? formatPercent(share, 0) : `1 in ${formatNumber(1 / share, 2)}`;
  return (
    <figure className="data-fill stack tight">
      <svg viewBox={`0 0 ${across * 10} ${down * 10}`} aria-hidden>
        <path d={path(cells.slice(filled))} />
        <path d={path(cells.slice(0, filled))} className="known" />
      </svg>
      <figcaption className="small muted">
        Of {formatCount(pairs)} pairs of user and {itemKind}, {known} is known.
        {share < 1 && ' A recommender fills in the rest.'}
      </figcaption>
    </figure>
  );
}

function Origin({ dataset: { spec } }: { dataset: LoadedDataset }): ReactNode {
  const { source } = spec;
  if (source.kind === 'files') return null;
  return (
    <p className="data-origin muted">
      {source.kind === 'tiny' && 'Made-up people with two tastes, few enough to work through on paper.'}
      {source.kind === 'shop' &&
        'Simulated: a year of orders in a made-up shop, with seasons, repeat purchases and new products. No customer, product or brand is real.'}
      {source.kind === 'generated' &&
        `Made from ${countOf(source.rank, 'hidden factor')} with seed ${source.seed}. The noise is ${formatNumber(source.noise)}, so no model can expect an RMSE below that.`}
      {source.kind === 'sample' && (
        <>
          MovieLens data by{' '}
          <a href="https://grouplens.org/datasets/movielens/" target="_blank" rel="noreferrer">
            GroupLens
          </a>
          , University of Minnesota. For non-commercial use; redistribution on the same terms; no endorsement implied.{' '}
          <a href="sample/TERMS.txt" target="_blank" rel="noreferrer">
            Terms and citation
          </a>
        </>
      )}
    </p>
  );
}
