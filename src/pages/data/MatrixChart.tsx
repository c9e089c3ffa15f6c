import type { ReactNode } from 'react';
import type { MatrixPicture } from '../../core/data/statistics.ts';
import type { DatasetSummary } from '../../core/data/summary.ts';
import { capitalise, formatCount, formatNumber, formatPercent } from '../../core/format.ts';
import { fitAxis } from '../../ui/charts/axis.ts';
import { CanvasLayer } from '../../ui/charts/CanvasLayer.tsx';
import { ChartFrame, type ChartTable } from '../../ui/charts/ChartFrame.tsx';
import { Plot, type Scales } from '../../ui/charts/Plot.tsx';
import { tokenValue } from '../../ui/theme.ts';

const TABLE_BANDS = 5;

export function MatrixChart({
  picture,
  summary,
  height,
}: {
  picture: MatrixPicture;
  summary: DatasetSummary;
  height: number;
}): ReactNode {
  const { users, items, itemKind, sparsity } = summary;
  const axis = (whose: string, count: number): ReturnType<typeof fitAxis> =>
    fitAxis(
      { label: `${capitalise(whose)}s, busiest first`, whole: true, min: 0.5, max: count + 0.5, format: formatCount },
      [],
    );
  return (
    <ChartFrame
      title="The matrix"
      description={`A row for each user and a column for each ${itemKind}, coloured where there are values. ${formatNumber(100 * sparsity)}% is blank: that is what a model has to fill in.`}
      height={height}
      table={() => tableOf(picture, itemKind)}
    >
      <Plot
        x={axis(itemKind, items)}
        y={axis('user', users)}
        grid="none"
        downwards
        draw={({ area }) => <CanvasLayer area={area} paint={(context) => paint(context, picture, area)} />}
      />
    </ChartFrame>
  );
}

function paint(
  context: CanvasRenderingContext2D,
  { rows, columns, filled }: MatrixPicture,
  area: Scales['area'],
): void {
  const [width, height] = [area.width / columns, area.height / rows];
  const fullest = filled.reduce((most, share) => Math.max(most, share));
  const gap = width > 8 && height > 8 ? 1 : 0;
  context.fillStyle = tokenValue('--surface-sunken');
  context.fillRect(area.x, area.y, area.width, area.height);
  context.fillStyle = tokenValue('--series-1');
  filled.forEach((share, at) => {
    // The root keeps the thinly filled blocks, which are most of them, from vanishing.
    context.globalAlpha = (share / fullest) ** 0.4;
    context.fillRect(
      area.x + (at % columns) * width,
      area.y + Math.floor(at / columns) * height,
      width - gap,
      height - gap,
    );
  });
}

/** The same picture in a few bands each way. */
function tableOf({ rows, columns, filled }: MatrixPicture, itemKind: string): ChartTable {
  const bands = (size: number): [from: number, to: number][] => {
    const count = Math.min(TABLE_BANDS, size);
    return Array.from({ length: count }, (_, at) => [
      Math.round((at * size) / count),
      Math.round(((at + 1) * size) / count),
    ]);
  };
  const nameOf = ([from, to]: number[], size: number): string =>
    `${Math.round((100 * from) / size)}–${formatPercent(to / size, 0)}`;
  return {
    columns: [
      'Users, busiest first',
      ...bands(columns).map((band) => `${capitalise(itemKind)}s ${nameOf(band, columns)}`),
    ],
    rows: bands(rows).map(([top, bottom]) => [
      nameOf([top, bottom], rows),
      ...bands(columns).map(([left, right]) => {
        let sum = 0;
        for (let row = top; row < bottom; row++)
          for (let column = left; column < right; column++) sum += filled[row * columns + column];
        return `${formatPercent(sum / (bottom - top) / (right - left), 2)} filled`;
      }),
    ]),
  };
}
