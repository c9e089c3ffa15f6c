import { Download } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Job } from '../../core/job.ts';
import { useExportTask } from '../../state/recommend/for-you.ts';
import { useModelInUse } from '../../state/recommend/model-in-use.ts';
import { inBackground, useRecommender } from '../../state/recommend/recommender.ts';
import { Button } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { download } from '../../ui/download.ts';
import { TaskStatus } from '../shared/TaskStatus.tsx';
import { type InUse, Waiting } from './ModelGate.tsx';

/** The ways in which the model in use can leave the lab. */
export function ExportModel(): ReactNode {
  const { model } = useModelInUse();
  const [open, setOpen] = useState(false);
  const asked = useRecommender('facts', open && model ? { model: model.ref } : null);
  return (
    <>
      <Button icon={Download} disabled={!model} onClick={() => setOpen(true)}>
        Export
      </Button>
      {open && model && (
        <Dialog title="Take the model home" onClose={() => setOpen(false)}>
          {asked.reply ? (
            <Choices model={model} facts={asked.reply} />
          ) : (
            <Waiting asked={asked} label="Opening the model" />
          )}
        </Dialog>
      )}
    </>
  );
}

function Choices({ model: { ref: model, settings, label }, facts }: InUse): ReactNode {
  const task = useExportTask();
  const offer = (text: string, name: string, make: (job: Job) => Promise<Blob>): ReactNode => (
    <Button
      compact
      icon={Download}
      disabled={task.progress !== null}
      onClick={() => task.run(`Making ${name}`, async (job) => download(name, await make(job)))}
    >
      {text}
    </Button>
  );
  const section = (title: string, text: string, buttons: ReactNode): ReactNode => (
    <section className="stack tight">
      <h3>{title}</h3>
      <p className="muted small">{text}</p>
      {buttons && <div className="row">{buttons}</div>}
    </section>
  );
  return (
    <>
      <p>
        The model is <strong>{label}</strong>. Its file opens here, on the command line and in the library.
      </p>
      {section(
        'The whole model',
        facts.contents,
        offer('Save the whole model', `${settings.model}.model`, async () => model.blob),
      )}
      {facts.users > 0 &&
        section(
          'For someone else',
          facts.canLeaveHistories
            ? 'Without any user’s id, history or factors. It still serves baskets, newcomers and similar items.'
            : 'This model consults its users’ histories for every list, so it cannot go without them. Implicit ALS can: choose it as the model in use, at the top of the page.',
          facts.canLeaveHistories &&
            offer('Save without histories', `${settings.model}-without-histories.model`, (job) =>
              inBackground('withoutHistories', { model }, job),
            ),
        )}
      {section(
        'Factors',
        facts.exportsFactors
          ? 'A table of users and one of items, with your ids. A score is the dot product of two rows, plus their biases.'
          : 'This model’s scores are not a product of two tables. Those of ALS are: choose it as the model in use.',
        facts.exportsFactors && (
          <>
            {offer('Save as Parquet', 'factors-parquet.zip', (job) =>
              inBackground('factors', { model, format: 'parquet' }, job),
            )}
            {offer('Save as CSV', 'factors-csv.zip', (job) => inBackground('factors', { model, format: 'csv' }, job))}
          </>
        ),
      )}
      <TaskStatus task={task} />
    </>
  );
}
