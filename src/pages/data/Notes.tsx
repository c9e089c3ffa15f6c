import { Download, Info } from 'lucide-react';
import type { ReactNode } from 'react';
import { LIMITS } from '../../core/data/read/limits.ts';
import { isWide, type Note, ratingsFiles, withOptions } from '../../core/data/read/report.ts';
import type { ReadOptions } from '../../core/experiment/read-options.ts';
import { countOf, formatCount } from '../../core/format.ts';
import type { LoadedDataset } from '../../state/data/dataset.ts';
import { loadDataset } from '../../state/data/load.ts';
import { Button } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { download } from '../../ui/download.ts';
import { describeSkipped, skippedCsv } from '../../wording/read-report.ts';
import { Candidates } from './Candidates.tsx';

export function changeReading({ spec }: LoadedDataset, changes: ReadOptions): void {
  void loadDataset({ ...spec, read: withOptions(spec.read, changes) });
}

function Fix({ dataset, note: { fix } }: { dataset: LoadedDataset; note: Note }): ReactNode {
  return (
    fix && (
      <Button compact onClick={() => changeReading(dataset, fix.options)}>
        {fix.label}
      </Button>
    )
  );
}

/** What the reader decided, and is most likely right about. */
export function Guesses({ dataset }: { dataset: LoadedDataset }): ReactNode {
  const { notes, duplicates } = dataset.report;
  const guesses = notes.filter(({ level }) => level === 'guess');
  if (duplicates > 0) {
    const explicit = (dataset.unfiltered ?? dataset).summary.feedback === 'explicit';
    const merged = explicit ? 'The latest rating of each pair was kept.' : 'The counts of each pair were added up.';
    guesses.push({
      level: 'guess',
      text: `${countOf(duplicates, 'row repeats', 'rows repeat')} a pair of user and item. ${merged}`,
    });
  }
  if (guesses.length === 0) return null;
  return (
    <ul className="data-guesses small" aria-label="What was assumed">
      {guesses.map((note) => (
        <li key={note.text}>
          <Info aria-hidden />
          <div>
            <span>{note.text}</span>
            <Fix dataset={dataset} note={note} />
          </div>
        </li>
      ))}
    </ul>
  );
}

/** What the user should look at before trusting the counts. */
export function Warnings({ dataset }: { dataset: LoadedDataset }): ReactNode {
  const { report } = dataset;
  const { skipped, skippedByCause } = report;
  const wide = ratingsFiles(report).some(({ plan }) => isWide(plan.layout));
  const [one, many] = wide ? ['row or cell was', 'rows or cells were'] : ['row was', 'rows were'];
  const save = (
    <Button compact icon={Download} onClick={() => download('skipped-rows.csv', skippedCsv(report))}>
      Download skipped rows
    </Button>
  );
  return (
    <>
      {report.notes
        .filter(({ level }) => level === 'warning')
        .map((note) => (
          <Callout
            key={note.text}
            tone="warning"
            actions={note.fix && !note.candidates && <Fix dataset={dataset} note={note} />}
          >
            {note.text}
            {note.candidates && (
              <Candidates candidates={note.candidates} onChoose={(options) => changeReading(dataset, options)} />
            )}
          </Callout>
        ))}
      {skipped > 0 && (
        <Callout tone="warning" title={`${countOf(skipped, one, many)} skipped`} actions={save}>
          {skippedByCause.map((group) => (
            <p key={group.cause}>{describeSkipped(group, ratingsFiles(report).length > 1)}</p>
          ))}
          {skippedByCause.some(({ count, rows }) => count > rows.length) && (
            <p>The download holds the first {formatCount(LIMITS.skippedRowsKept)} of each cause.</p>
          )}
        </Callout>
      )}
    </>
  );
}
