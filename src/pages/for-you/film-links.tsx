import { ExternalLink } from 'lucide-react';
import type { ReactNode } from 'react';
import type { CatalogueItem } from '../../core/data/dataset.ts';
import type { ModelFacts } from '../../core/recommend/facts.ts';
import { shortTitle } from '../../core/recommend/titles.ts';
import { useDataset } from '../../state/data/dataset.ts';
import { LinkButton } from '../../ui/Button.tsx';

/** A plain link: nothing is asked of IMDb until it is clicked. */
export function LookUp({ item, facts }: { item: CatalogueItem; facts: ModelFacts }): ReactNode {
  const { id, title, year = '', imdb = '' } = item;
  if (facts.itemKind !== 'film' || (title === id && !year && !imdb)) return null;
  const search = new URLSearchParams({ q: `${shortTitle(title, 'film')} ${year}`.trim() });
  const path = /^tt\d+$/.test(imdb) ? `title/${imdb}/` : `find/?${search}`;
  return (
    <LinkButton icon={ExternalLink} href={`https://www.imdb.com/${path}`} target="_blank" rel="noreferrer">
      See on IMDb
    </LinkButton>
  );
}

/** The last year of MovieLens 32M. */
const NEWEST_MOVIELENS = 2023;

/** Why a film may be missing, and where the later ones are. */
export function LastYearNote({ facts: { itemKind, years } }: { facts: ModelFacts }): ReactNode {
  const isBuiltIn = useDataset(({ current }) => current?.spec.source.kind === 'sample');
  if (itemKind !== 'film' || !years) return null;
  return (
    <p className="muted small">
      {isBuiltIn ? 'The built-in films' : 'These films'} end in {years.to}.
      {years.to < NEWEST_MOVIELENS && (
        <>
          {' '}
          For later ones, download{' '}
          <a href="https://grouplens.org/datasets/movielens/" target="_blank" rel="noreferrer">
            a newer MovieLens
          </a>{' '}
          and open its zip on the Data page. Your ratings carry over.
        </>
      )}
    </p>
  );
}
