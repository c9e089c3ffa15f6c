import { type ReactNode, useId, useMemo, useState } from 'react';
import type { ItemMap } from '../../core/explore/item-map.ts';
import { countOf, formatCount, formatPercent } from '../../core/format.ts';
import type { ModelFacts } from '../../core/recommend/facts.ts';
import { chooseItem, useChosenId, useExplore } from '../../state/recommend/explore.ts';
import type { Reply } from '../../state/recommend/recommender.ts';
import { announce } from '../../ui/announce.ts';
import { seriesColour } from '../../ui/charts/colours.ts';
import { Checkbox, Segmented, SelectField } from '../../ui/Field.tsx';
import { Card, Disclosure } from '../../ui/Layout.tsx';
import { detailsOf, rowWord } from '../for-you/words.ts';
import { layOut } from './geometry.ts';
import { coloursOf, type Group, genreGroup, groupsOf } from './groups.ts';
import { MapView } from './MapView.tsx';

interface MapCardProps {
  map: ItemMap;
  facts: ModelFacts;
  me: Reply<'locate'> | undefined;
  similar: Reply<'similarItems'>['similar'] | undefined;
}

export function MapCard({ map, facts, me, similar }: MapCardProps): ReactNode {
  const { points, directions } = map;
  const { itemKind } = facts;
  const settings = useExplore();
  const chosenId = useChosenId();
  const keysId = useId();
  const by = map.genres.length > 0 ? settings.colourBy : 'cluster';
  const [across, up] = settings.axes.every((axis) => axis < directions.length) ? settings.axes : [0, 1];
  const layout = useMemo(() => layOut(directions[across].places, directions[up].places), [directions, across, up]);

  const groups = useMemo(() => groupsOf(map, by), [map, by]);
  const [singled, setSingled] = useState<{ among: Group[]; group: Group }>();
  const only = singled?.among === groups ? singled.group : undefined;
  const singleOut = (group: Group | undefined): void => setSingled(group && { among: groups, group });
  const colours = useMemo(() => coloursOf(points.length, only ? [only] : groups), [points, groups, only]);

  const pointOf = useMemo(() => new Map(points.map(({ id }, point) => [id, point])), [points]);
  const similarPoints = useMemo(() => similar?.flatMap(({ id }) => pointOf.get(id) ?? []) ?? [], [similar, pointOf]);
  const ratedPoints = useMemo(() => me?.rated.flatMap((id) => pointOf.get(id) ?? []) ?? [], [me, pointOf]);
  const spotOf = (place: number[]): [number, number] => layout.spotOf(place[across], place[up]);

  const choose = (point: number | undefined): void => {
    const item = point === undefined ? undefined : points[point];
    chooseItem(item?.id);
    if (item) announce(`${item.title}. ${detailsOf(item)}`);
  };
  const colourChoice = map.genres.length > 0 && (
    <Segmented
      label="Colour by"
      hideLabel
      value={by}
      options={[
        { value: 'cluster', label: 'Clusters' },
        { value: 'genre', label: 'Genres' },
      ]}
      onChange={(colourBy) => useExplore.setState({ colourBy })}
    />
  );
  const shown = formatPercent(directions[across].share + directions[up].share, 0);
  return (
    <Card
      className="map-card"
      title={`A map of ${countOf(points.length, itemKind)}`}
      description={`Neighbours appeal to the same people. A larger dot has more ${rowWord(facts)}s.`}
      actions={colourChoice}
    >
      <MapView
        label={`Map of the ${itemKind}s`}
        describedBy={keysId}
        {...{ points, layout, colours }}
        singledOut={only !== undefined}
        chosen={chosenId === null ? undefined : pointOf.get(chosenId)}
        similar={similarPoints}
        rated={ratedPoints}
        me={me?.place ? { spot: spotOf(me.place), trail: me.trail.map(spotOf) } : null}
        onChoose={choose}
      />
      <fieldset className="map-legend" data-singled={only !== undefined} aria-label={`Single out a ${by}`}>
        {groups.map((group) => {
          const pressed = group.name === only?.name && group.colour === only.colour;
          return (
            <button
              key={group.colour}
              type="button"
              aria-pressed={pressed}
              onClick={() => singleOut(pressed ? undefined : group)}
            >
              <i style={{ background: seriesColour(group.colour) }} />
              <span>{group.name}</span>
            </button>
          );
        })}
        {by === 'genre' && facts.genres.length > groups.length && (
          <SelectField
            label="Single out another genre"
            hideLabel
            value={only && !map.genres.includes(only.name) ? only.name : ''}
            options={['', ...facts.genres.filter((genre) => !map.genres.includes(genre))].map((genre) => ({
              value: genre,
              label: genre || 'Another…',
            }))}
            onChange={(genre) => singleOut(genre ? genreGroup(map, genre) : undefined)}
          />
        )}
      </fieldset>
      <p id={keysId} className="map-keys muted">
        <kbd>←</kbd> <kbd>↑</kbd> <kbd>↓</kbd> <kbd>→</kbd> next {itemKind}, with <kbd>Shift</kbd> pan, <kbd>+</kbd>{' '}
        <kbd>−</kbd> zoom, <kbd>0</kbd> whole map, <kbd>M</kbd> find me, <kbd>Esc</kbd> let go
      </p>
      <Disclosure summary={`Directions ${across + 1} and ${up + 1}: ${shown} of the variance`}>
        <Projection map={map} facts={facts} axes={[across, up]} />
      </Disclosure>
    </Card>
  );
}

function Projection({ map, facts, axes }: Pick<MapCardProps, 'map' | 'facts'> & { axes: number[] }): ReactNode {
  const unitLength = useExplore((state) => state.unitLength);
  const { itemKind } = facts;
  const options = map.directions.map(({ share }, at) => ({
    value: String(at),
    label: `Direction ${at + 1} (${formatPercent(share, 0)})`,
  }));
  // Choosing the other axis's direction swaps the two.
  const setAxis = (side: number, direction: number): void => {
    const other = axes[1 - side] === direction ? axes[side] : axes[1 - side];
    useExplore.setState({ axes: side === 0 ? [direction, other] : [other, direction] });
  };
  return (
    <>
      <p className="muted small">
        Each {itemKind} has {countOf(map.shares.length, 'factor')}. Principal component analysis finds the directions in
        which the {formatCount(map.fitted)} best known differ most, and the map shows two. So two dots can touch and
        still differ in a third.{' '}
        {map.genres.length > 0 && `The genres in colour are those that the factors tell apart best. `}
        Clusters come from k-means on all the factors.
        {map.leftOut > 0 && ` The map leaves out ${countOf(map.leftOut, itemKind)} that the model knows least about.`}
      </p>
      <div className="row">
        {['Across', 'Up'].map((label, side) => (
          <SelectField
            key={label}
            label={label}
            value={String(axes[side])}
            options={options}
            onChange={(direction) => setAxis(side, Number(direction))}
          />
        ))}
      </div>
      {map.shares.length > 2 && (
        <Checkbox
          label="Taste only"
          help={`Scales every ${itemKind}’s factors to length 1. Their length mostly says how well known it is.`}
          checked={unitLength}
          onChange={(checked) => useExplore.setState({ unitLength: checked })}
        />
      )}
    </>
  );
}
