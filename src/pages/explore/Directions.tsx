import { type ReactNode, useMemo } from 'react';
import type { Direction, ItemMap, MapItem } from '../../core/explore/item-map.ts';
import { formatPercent } from '../../core/format.ts';
import type { ModelFacts } from '../../core/recommend/facts.ts';
import { BarChart } from '../../ui/charts/BarChart.tsx';
import { Card } from '../../ui/Layout.tsx';
import { toUnit } from './geometry.ts';

interface DirectionsProps {
  map: ItemMap;
  facts: ModelFacts;
  /** Mine, along each direction. */
  place: number[] | null | undefined;
  onChoose(id: string): void;
}

export function Directions({ map, facts, place, onChoose }: DirectionsProps): ReactNode {
  return (
    <Card
      title="What the directions mean"
      description={`The model was never told what they are. Read each from the well-known ${facts.itemKind}s at its two ends.`}
    >
      <div className="directions">
        {map.directions.map(
          (direction, at) =>
            direction.share > 0 && (
              <DirectionEnds key={at} {...{ direction, onChoose }} number={at + 1} mine={place?.[at]} />
            ),
        )}
      </div>
    </Card>
  );
}

interface EndsProps extends Pick<DirectionsProps, 'onChoose'> {
  direction: Direction;
  number: number;
  mine: number | undefined;
}

function DirectionEnds({ direction: { share, places, low, high }, number, mine, onChoose }: EndsProps): ReactNode {
  const along = useMemo(() => toUnit(places), [places]);
  const end = (name: string, items: MapItem[]): ReactNode => (
    <ol aria-label={`The ${name} end of direction ${number}`}>
      {items.map(({ id, title, label }) => (
        <li key={id}>
          <button type="button" title={title} onClick={() => onChoose(id)}>
            {label}
          </button>
        </li>
      ))}
    </ol>
  );
  return (
    <div className="direction">
      <div className="row spread">
        <h3>Direction {number}</h3>
        <span className="muted small numeric">{formatPercent(share)} of the variance</span>
      </div>
      <div className="direction-track">
        {mine !== undefined && (
          <span style={{ left: `${100 * along(mine)}%` }}>
            You<span className="visually-hidden">: {formatPercent(along(mine), 0)} of the way to the high end</span>
          </span>
        )}
      </div>
      <div className="direction-ends">
        {end('low', low)}
        {end('high', high)}
      </div>
    </div>
  );
}

const MAX_BARS = 50;
const MAX_OF_IT = 0.9;

export function Variance({ shares }: Pick<ItemMap, 'shares'>): ReactNode {
  const upTo = (count: number): number => shares.slice(0, count).reduce((sum, share) => sum + share, 0);
  const needed = shares.findIndex((_, at) => upTo(at + 1) >= MAX_OF_IT) + 1;
  const summary = `It takes ${needed} of the ${shares.length} to hold ${formatPercent(MAX_OF_IT, 0)}.`;
  return (
    <Card>
      <BarChart
        title="How much each direction holds"
        description={`Its share of the variance of the factors. ${needed > 0 ? summary : ''}`}
        category="Direction"
        height={340}
        value={{ label: 'Share of the variance', format: (share) => formatPercent(share, 0) }}
        bars={shares.slice(0, MAX_BARS).map((share, at) => ({
          label: String(at + 1),
          value: share,
          detail: `${formatPercent(upTo(at + 1))} with those before`,
        }))}
      />
    </Card>
  );
}
