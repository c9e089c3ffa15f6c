import { type ReactNode, useState } from 'react';
import { type FileReport, ratingsFiles } from '../../core/data/read/report.ts';
import { shortFloat } from '../../core/files/csv.ts';
import { capitalise, countOf } from '../../core/format.ts';
import { type LoadedDataset, useDataset } from '../../state/data/dataset.ts';
import { loadDataset } from '../../state/data/load.ts';
import { Button } from '../../ui/Button.tsx';
import { Badge, Callout } from '../../ui/Callout.tsx';
import { Segmented } from '../../ui/Field.tsx';
import { Card, Disclosure } from '../../ui/Layout.tsx';
import { NumberField } from '../../ui/NumberField.tsx';
import { flagsOf, shellWord } from '../../wording/read-flags.ts';
import { describeFile } from '../../wording/read-report.ts';
import { Form } from './Form.tsx';
import { changeReading, Guesses } from './Notes.tsx';
import { Preview } from './Preview.tsx';
import { ReadForm } from './ReadForm.tsx';

const FILES_SHOWN = 12;
const MAX_COLUMNS_BESIDE = 4;
const TONES = { ratings: 'info', catalogue: 'good', ignored: 'neutral' } as const;

export default function Reading({ dataset }: { dataset: LoadedDataset }): ReactNode {
  const { spec, report } = dataset;
  const { source, read } = spec;
  const { feedback } = (dataset.unfiltered ?? dataset).summary;
  const gone = useDataset(({ files }) => files === null) && source.kind === 'files';
  const [file] = ratingsFiles(report);
  const stamp = JSON.stringify([dataset.ref.id, read]);
  const undo = read && !gone && (
    <Button compact onClick={() => loadDataset({ ...spec, read: undefined })}>
      Undo my changes
    </Button>
  );
  const paths = source.kind === 'files' ? new Set(source.ratings.map((name) => shellWord(name.split('/')[0]))) : null;
  return (
    <Card
      title="How it was read"
      description="The first rows, and the role of each column. Change whatever is wrong."
      actions={undo}
    >
      {gone && (
        <Callout tone="neutral">
          The lab keeps the ratings, but not your files. Drop them again to read them another way.
        </Callout>
      )}
      <fieldset className="stack" disabled={gone}>
        <div className="data-reading" data-narrow={file.plan.names.length <= MAX_COLUMNS_BESIDE}>
          <Preview file={file} onChange={(changes) => changeReading(dataset, changes)} />
          <div className="stack">
            <div className="data-meaning">
              <Segmented
                label="The values are"
                value={feedback}
                options={[
                  { value: 'explicit', label: 'Ratings (explicit)' },
                  { value: 'implicit', label: 'Counts (implicit)' },
                ]}
                onChange={(feedback) => changeReading(dataset, { feedback, scale: undefined })}
              />
              {feedback === 'explicit' && <ScaleForm key={stamp} dataset={dataset} />}
            </div>
            <Files files={report.files} />
          </div>
        </div>
        <Guesses dataset={dataset} />
        <Disclosure summary="More ways to read it">
          <ReadForm key={stamp} read={read ?? {}} file={file} onApply={(read) => loadDataset({ ...spec, read })} />
          {paths && (
            <p className="small muted">
              On the command line:{' '}
              <code className="data-command">{['latent-lab inspect', ...paths, flagsOf(spec)].join(' ').trim()}</code>
            </p>
          )}
        </Disclosure>
      </fieldset>
    </Card>
  );
}

function ScaleForm({ dataset }: { dataset: LoadedDataset }): ReactNode {
  const present = (dataset.unfiltered ?? dataset).summary.scale;
  const [min, setMin] = useState(shortFloat(present.min));
  const [max, setMax] = useState(shortFloat(present.max));
  const changed = min !== shortFloat(present.min) || max !== shortFloat(present.max);
  return (
    <Form onSubmit={() => changeReading(dataset, { scale: { min, max } })}>
      <div className="data-scale">
        <NumberField label="Scale from" value={min} onChange={setMin} />
        <NumberField
          label="Scale to"
          value={max}
          onChange={setMax}
          error={changed && max <= min ? 'Give more than the lowest.' : null}
        />
        {changed && <Button type="submit">Set the scale</Button>}
      </div>
    </Form>
  );
}

function Files({ files }: { files: FileReport[] }): ReactNode {
  return (
    <ul className="data-files small" aria-label="Files">
      {files.slice(0, FILES_SHOWN).map((file, at) => (
        <li key={at}>
          <Badge tone={TONES[file.role]}>{capitalise(file.role)}</Badge>
          <span>
            <strong>{file.name}</strong> <span className="muted">{describeFile(file)}</span>
          </span>
        </li>
      ))}
      {files.length > FILES_SHOWN && <li className="muted">and {countOf(files.length - FILES_SHOWN, 'more file')}</li>}
    </ul>
  );
}
