import type { ReactNode } from 'react';
import type { Spot } from './geometry.ts';
import { useGlide } from './use-glide.ts';

type Project = (spot: Spot) => Spot;

/** Me, gliding to each new place, with a line through the places before. */
export function MeMarker({ spot, trail, project }: { spot: Spot; trail: Spot[]; project: Project }): ReactNode {
  const [x, y] = project(useGlide(spot));
  const before = trail.map(project);
  return (
    <g className="map-me">
      <polyline points={[...before, [x, y]].join(' ')} />
      <g transform={`translate(${x} ${y})`} data-testid="me">
        <circle r={24} />
        <circle r={15} />
        <text>You</text>
      </g>
    </g>
  );
}

/** A ring around the chosen item, and a line to each that is most like it. */
export function ChosenMarker({ at, similar, radius }: { at: Spot; similar: Spot[]; radius: number }): ReactNode {
  return (
    <g className="map-chosen">
      <path d={similar.map((other) => `M${at}L${other}`).join('')} />
      <circle cx={at[0]} cy={at[1]} r={radius + 4} />
    </g>
  );
}

const STAR = 'M0-7L2.1-2.6 6.7-2.2 3.2 1.1 4.1 5.7 0 3.4-4.1 5.7-3.2 1.1-6.7-2.2-2.1-2.6Z';

export function RatedMarkers({ spots }: { spots: Spot[] }): ReactNode {
  return (
    <g className="map-rated">
      {[...new Set(spots.map(String))].map((spot) => (
        <path key={spot} d={STAR} transform={`translate(${spot})`} />
      ))}
    </g>
  );
}
