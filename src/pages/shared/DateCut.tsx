import { type KeyboardEvent, type PointerEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { DAY, formatDay, type Period, parseMoment } from '../../core/data/period.ts';
import type { Timeline } from '../../core/data/statistics.ts';
import { formatPercent } from '../../core/format.ts';
import { describe, useDescribing, useStatistics } from '../../state/data/statistics.ts';
import type { LoadedDataset } from '../../state/data/stored-datasets.ts';
import { Button } from '../../ui/Button.tsx';
import { Checkbox, TextField } from '../../ui/Field.tsx';
import { TaskStatus } from './TaskStatus.tsx';
import './date-cut.css';

interface CutProps {
  /** Where the test starts, after where validation does if there is any. */
  dates: string[];
  onChange(dates: string[]): void;
}

const KEY_DAYS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -7,
  PageUp: 7,
};

const dayOf = (seconds: number): number => Math.floor(seconds / DAY);
const partsOf = (dates: string[]): string[] =>
  dates.length > 1 ? ['Training', 'Validation', 'Test'] : ['Training', 'Test'];

/** The days on which a cut leaves every part at least one. */
function roomFor(at: number, dates: string[], { first, last }: Period): [least: number, most: number] {
  const days = dates.map((date) => dayOf(parseMoment(date)));
  return [(days[at - 1] ?? dayOf(first)) + 1, at + 1 < days.length ? days[at + 1] - 1 : dayOf(last)];
}

/** Activity over time, with the dates of a split as lines to drag, and as fields. */
export function DateCut({ dataset: { ref }, dates, onChange }: CutProps & { dataset: LoadedDataset }): ReactNode {
  const task = useDescribing();
  const known = useStatistics();
  useEffect(() => void describe(ref), [ref]);
  if (known?.id !== ref.id) {
    return (
      <>
        <TaskStatus task={task} />
        {!task.progress && <Button onClick={() => describe(ref)}>Show the dates</Button>}
      </>
    );
  }
  const { timeline } = known.statistics;
  if (!timeline) return <p className="field-help">This data has no dates. Choose another split.</p>;
  const [first, test] = [dayOf(timeline.period.first), dayOf(parseMoment(dates[dates.length - 1]))];
  const earlier = Math.max(first + 1, test - Math.max(1, dayOf(timeline.period.last) + 1 - test));
  return (
    <div className="stack tight date-cut">
      <CutChart timeline={timeline} dates={dates} onChange={onChange} />
      <div className="date-cut-fields">
        {dates.map((_, at) => (
          <DateField key={partsOf(dates)[at + 1]} at={at} period={timeline.period} dates={dates} onChange={onChange} />
        ))}
      </div>
      <Checkbox
        label="Keep a validation part"
        checked={dates.length > 1}
        disabled={dates.length === 1 && earlier >= test}
        onChange={(keep) => onChange(keep ? [formatDay(earlier * DAY), ...dates] : dates.slice(1))}
      />
    </div>
  );
}

function DateField({ at, period, dates, onChange }: CutProps & { at: number; period: Period }): ReactNode {
  // A date that is half typed, or out of range, stays in the field until the split changes from elsewhere.
  const [draft, setDraft] = useState<{ text: string; standsFor: string } | null>(null);
  const text = draft?.standsFor === dates[at] ? draft.text : dates[at].slice(0, 10);
  const [min, max] = roomFor(at, dates, period).map((day) => formatDay(day * DAY));
  const isUsable = (typed: string): boolean => !Number.isNaN(parseMoment(typed)) && typed >= min && typed <= max;
  return (
    <TextField
      type="date"
      label={`${partsOf(dates)[at + 1]} starts`}
      {...{ min, max }}
      value={text}
      error={text === '' || isUsable(text) ? null : `Must be from ${min} to ${max}.`}
      onBlur={() => setDraft(null)}
      onChange={(typed) => {
        setDraft(isUsable(typed) ? null : { text: typed, standsFor: dates[at] });
        if (isUsable(typed)) onChange(dates.with(at, typed));
      }}
    />
  );
}

function CutChart({ timeline, dates: settled, onChange }: CutProps & { timeline: Timeline }): ReactNode {
  const { period, days, counts } = timeline;
  const plot = useRef<HTMLDivElement>(null);
  // Nothing is retrained until the line is let go.
  const [dragged, setDragged] = useState<string[] | null>(null);
  const dates = dragged ?? settled;
  const [start, span] = [dayOf(period.first), counts.length * days];
  const shareAt = (date: string): number => Math.min(1, Math.max(0, (parseMoment(date) / DAY - start) / span));
  const edges = [0, ...dates.map(shareAt), 1];
  const [most, total] = [Math.max(...counts), counts.reduce((sum, count) => sum + count)];
  const countBefore = (share: number): number =>
    counts.reduce((sum, count, bar) => sum + count * Math.min(1, Math.max(0, share * counts.length - bar)), 0);
  const parts = partsOf(dates);

  function moved(at: number, day: number): string[] {
    const [least, latest] = roomFor(at, dates, period);
    return least > latest ? dates : dates.with(at, formatDay(Math.min(latest, Math.max(least, day)) * DAY));
  }
  function drag(at: number, { clientX, currentTarget, pointerId }: PointerEvent): void {
    const box = plot.current?.getBoundingClientRect();
    if (!box || !currentTarget.hasPointerCapture(pointerId)) return;
    setDragged(moved(at, start + Math.round(((clientX - box.left) / box.width) * span)));
  }
  function press(at: number, event: KeyboardEvent): void {
    const step = KEY_DAYS[event.key] ?? { Home: -span, End: span }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    onChange(moved(at, dayOf(parseMoment(dates[at])) + step));
  }

  return (
    <figure className="date-cut-chart">
      <div ref={plot} className="date-cut-plot">
        <svg viewBox={`0 0 ${counts.length} 1`} preserveAspectRatio="none" role="img" aria-label="Activity over time">
          {counts.map((count, bar) => (
            <rect
              key={bar}
              data-part={parts[edges.findLastIndex((edge) => edge <= (bar + 0.5) / counts.length)]}
              x={bar + 0.08}
              width={0.84}
              y={1 - count / most}
              height={count / most}
            />
          ))}
        </svg>
        {dates.map((date, at) => (
          <div
            key={parts[at + 1]}
            role="slider"
            tabIndex={0}
            className="date-cut-handle"
            data-part={parts[at + 1]}
            style={{ left: `${100 * shareAt(date)}%` }}
            aria-label={`${parts[at + 1]} cut`}
            aria-valuemin={roomFor(at, dates, period)[0]}
            aria-valuemax={roomFor(at, dates, period)[1]}
            aria-valuenow={dayOf(parseMoment(date))}
            aria-valuetext={date}
            onKeyDown={(event) => press(at, event)}
            onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
            onPointerMove={(event) => drag(at, event)}
            onPointerUp={() => dragged && onChange(dragged)}
            onLostPointerCapture={() => setDragged(null)}
          />
        ))}
      </div>
      <div className="row spread field-help numeric">
        <span>{formatDay(period.first)}</span>
        <span>{formatDay(period.last)}</span>
      </div>
      <figcaption className="date-cut-legend">
        {parts.map((part, at) => (
          <span key={part} data-part={part}>
            {part} {formatPercent((countBefore(edges[at + 1]) - countBefore(edges[at])) / total, 0)}
            {dragged?.[at - 1] !== settled[at - 1] && dragged && `, from ${dragged[at - 1]}`}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}
