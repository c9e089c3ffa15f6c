import { Table2 } from 'lucide-react';
import { createContext, type ReactNode, useId, useRef, useState } from 'react';
import { messageOf } from '../../core/errors.ts';
import { Button, IconButton } from '../Button.tsx';
import { DataTable } from '../DataTable.tsx';
import { download, fileStem } from '../download.ts';
import { InTurn } from './in-turn.tsx';
import { Legend, type LegendEntry } from './Legend.tsx';
import { pictureAsPng, pictureAsSvg } from './picture.ts';
import './charts.css';

/** What every chart takes. A chart draws no panel of its own: put it in a `Card`. */
export interface ChartProps {
  title: string;
  /** A plain sentence that says what the chart shows. */
  description: ReactNode;
  /** Of the plot, in pixels. */
  height?: number;
  /** Controls, shown between the sentence and the plot. */
  controls?: ReactNode;
}

export interface ChartTable {
  columns: string[];
  rows: string[][];
}

interface FrameProps extends ChartProps {
  legend?: readonly LegendEntry[];
  table(): ChartTable;
  note?: ReactNode;
  /** A second, smaller plot under the same legend. */
  beside?: ReactNode;
  children: ReactNode;
}

/** The element that holds the plot, for the canvas and the tooltip, which cannot stand inside an SVG. */
export const PlotElement = createContext<HTMLElement | null>(null);

const MAX_ROWS = 1000;

export function ChartFrame(props: FrameProps): ReactNode {
  const { title, description, height = 280, controls, legend = [], table, note, beside, children } = props;
  const id = useId();
  const body = useRef<HTMLDivElement>(null);
  const [asTable, setAsTable] = useState(false);
  const [problem, setProblem] = useState<string | null>(null);

  const save = async (kind: 'svg' | 'png'): Promise<void> => {
    if (!body.current) return;
    try {
      const picture = pictureAsSvg(body.current, title);
      download(`${fileStem(title)}.${kind}`, kind === 'svg' ? picture : await pictureAsPng(picture));
      setProblem(null);
    } catch (error) {
      setProblem(`The picture could not be saved (${messageOf(error)}). Try the other format.`);
    }
  };

  return (
    <figure className="chart" aria-labelledby={id}>
      <figcaption>
        <strong id={id}>{title}</strong>
        <span className="chart-tools no-print">
          <IconButton
            label="Show as a table"
            icon={Table2}
            compact
            aria-pressed={asTable}
            onClick={() => setAsTable(!asTable)}
          />
          {(['svg', 'png'] as const).map((kind) => (
            <Button
              key={kind}
              variant="ghost"
              compact
              disabled={asTable}
              aria-label={`Save as ${kind.toUpperCase()}`}
              title={`Save as ${kind.toUpperCase()}`}
              onClick={() => save(kind)}
            >
              {kind.toUpperCase()}
            </Button>
          ))}
        </span>
        <span className="chart-sentence">{description}</span>
      </figcaption>
      {controls}
      {asTable ? (
        <TableView title={title} table={table()} height={height} />
      ) : (
        <div ref={body} className="chart-body">
          <Legend entries={legend} />
          <div className="chart-plots">
            <PlotBox height={height}>{children}</PlotBox>
            {beside && (
              <PlotBox height={height}>
                <InTurn>{beside}</InTurn>
              </PlotBox>
            )}
          </div>
        </div>
      )}
      {note && !asTable && <p className="field-help">{note}</p>}
      {problem && (
        <p className="field-error" role="alert">
          {problem}
        </p>
      )}
    </figure>
  );
}

function PlotBox({ height, children }: { height: number; children: ReactNode }): ReactNode {
  const [plot, setPlot] = useState<HTMLElement | null>(null);
  return (
    <div ref={setPlot} className="chart-plot" style={{ height }}>
      <PlotElement value={plot}>{children}</PlotElement>
    </div>
  );
}

function TableView({ title, table, height }: { title: string; table: ChartTable; height: number }): ReactNode {
  const columns = table.columns.map((header, at) => ({ header, numeric: at > 0, cell: (row: string[]) => row[at] }));
  return (
    <>
      <DataTable
        caption={title}
        columns={columns}
        rows={table.rows.slice(0, MAX_ROWS)}
        maxHeight={`${height + 28}px`}
      />
      {table.rows.length > MAX_ROWS && <p className="field-help">The first {MAX_ROWS} rows are shown.</p>}
    </>
  );
}
