import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { LIMITS } from '../../core/data/read/limits.ts';
import { type Note, ratingsFiles, withOptions } from '../../core/data/read/report.ts';
import { describeSkipped, skippedCsv } from '../../core/data/read/wording.ts';
import type { ReadOptions } from '../../core/experiment/read-options.ts';
import { countOf, formatCount } from '../../core/format.ts';
import { type LoadedDataset, loadDataset } from '../../state/dataset.ts';
import { Button } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { download } from '../../ui/download.ts';

export function changeReading({ spec }: LoadedDataset, changes: ReadOptions): void {
  void loadDataset({ ...spec, read: withOptions(spec.read, changes) });
}

export function Notes({ dataset, level }: { dataset: LoadedDataset; level: Note['level'] }): ReactNode {
  return dataset.report.notes
    .filter((note) => note.level === level)
    .map(({ text, fix }) => (
      <Callout
        key={text}
        tone={level === 'warning' ? 'warning' : 'neutral'}
        actions={
          fix && (
            <Button compact onClick={() => changeReading(dataset, fix.options)}>
              {fix.label}
            </Button>
          )
        }
      >
        {text}
      </Callout>
    ));
}

/** What the user should look at before trusting the counts. */
export function Warnings({ dataset }: { dataset: LoadedDataset }): ReactNode {
  const { report } = dataset;
  const { skipped, skippedByCause } = report;
  const save = (
    <Button compact icon={Download} onClick={() => download('skipped-rows.csv', skippedCsv(report))}>
      Download skipped rows
    </Button>
  );
  return (
    <>
      <Notes dataset={dataset} level="warning" />
      {skipped > 0 && (
        <Callout tone="warning" title={`${countOf(skipped, 'row was', 'rows were')} skipped`} actions={save}>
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
