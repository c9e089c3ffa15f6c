import { Database, Download, FileCheck, Upload } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { countOf, formatCount } from '../../core/format.ts';
import type { Job } from '../../core/job.ts';
import { type Challenge, describeColumns, describeTask } from '../../lessons/challenge/challenge.ts';
import { sizeInId } from '../../lessons/format/attachments.ts';
import { useDataset } from '../../state/data/dataset.ts';
import { challengeZip, enter, openChallengeData, useEntering } from '../../state/learn/challenge.ts';
import { type Enrolment, entryIn } from '../../state/learn/progress.ts';
import { useRecords } from '../../state/learn/records.ts';
import { modelsFor, useModels } from '../../state/models/library.ts';
import { createTask } from '../../state/tasks/task.ts';
import { Button, FileButton, LinkButton } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { download, fileStem } from '../../ui/download.ts';
import { named } from '../../ui/dropped-files.ts';
import { SelectField } from '../../ui/Field.tsx';
import { Card, Page, Stats } from '../../ui/Layout.tsx';
import { TaskStatus } from '../shared/TaskStatus.tsx';
import { BackLink } from './BackLink.tsx';
import { courseHref, reportHref } from './links.ts';

interface ChallengeProps {
  enrolment: Enrolment;
  challenge: Challenge;
}

const usePreparing = createTask();

export default function ChallengePage({ enrolment, challenge }: ChallengeProps): ReactNode {
  const { course, link } = enrolment;
  const reward = challenge.points > 0 ? ` Beating the best baseline earns ${countOf(challenge.points, 'point')}.` : '';
  return (
    <div className="stack learn-narrow">
      <BackLink href={courseHref(link)}>{course.title}</BackLink>
      <Page title={challenge.title} description={describeTask(challenge) + reward}>
        <TrainingPart challenge={challenge} />
        <YourEntry enrolment={enrolment} challenge={challenge} />
      </Page>
    </div>
  );
}

function TrainingPart({ challenge }: Pick<ChallengeProps, 'challenge'>): ReactNode {
  const task = usePreparing();
  const { ratings = 0, users = 0, items = 0 } = sizeInId(challenge.data) ?? {};
  const save = async (job: Job): Promise<void> =>
    download(`${fileStem(challenge.title)}.zip`, await challengeZip(challenge, job));
  return (
    <Card
      title="1. Train on this data"
      description={`Your teacher has kept back ${challenge.heldOut}. Choose your model on a split of your own.`}
    >
      <Stats
        items={Object.entries({ Rows: ratings, Users: users, Items: items }).map(([label, count]) => ({
          label,
          value: formatCount(count),
        }))}
      />
      <div className="row">
        <Button
          variant="primary"
          icon={Database}
          onClick={() => void task.run('Opening the data', (job) => openChallengeData(challenge, job))}
        >
          Open it in the lab
        </Button>
        <Button icon={Download} onClick={() => void task.run('Packing the data', save)}>
          Save it for Python or R
        </Button>
      </div>
      <TaskStatus task={task} />
    </Card>
  );
}

function YourEntry({ enrolment, challenge }: ChallengeProps): ReactNode {
  const task = useEntering();
  useEffect(() => useEntering.getState().cancel, []);
  const entry = entryIn(useRecords(), enrolment);
  const current = useDataset((state) => state.current);
  const library = useModels();
  const models =
    current?.spec.source.kind === 'files'
      ? modelsFor(library.models, current.ref.id).filter(({ automatic }) => !automatic)
      : [];
  const [pickedId, pick] = useState<string>();
  const model = models.find(({ ref }) => ref.id === (pickedId ?? library.chosenId)) ?? models.at(-1);
  const run = (given: Parameters<typeof enter>[2]): void => void enter(enrolment, challenge, given);
  return (
    <Card
      title={`2. Enter your ${challenge.task}`}
      description="You may replace them as often as you like. Only your teacher can score them."
    >
      {model ? (
        <div className="learn-pick">
          <SelectField
            label={`Your models of ${current?.name}`}
            value={model.ref.id}
            options={models.map(({ ref, label }) => ({ value: ref.id, label }))}
            onChange={pick}
          />
          <Button onClick={() => run(model)}>Enter this model</Button>
        </div>
      ) : (
        <p className="muted small">
          In the lab: open the data, find a model on Train or Tune, and press <strong>Use this model</strong>. Then come
          back here, by Learn.
        </p>
      )}
      <div className="row">
        <FileButton icon={Upload} accept=".csv,.tsv,.txt" onFiles={([file]) => run(named(file))}>
          Choose a CSV file
        </FileButton>
        <span className="muted small">
          From any language, with the columns <code>{describeColumns(challenge)}</code>
        </span>
      </div>
      <TaskStatus task={task} />
      {entry && (
        <Callout
          tone={entry.faultless ? 'good' : 'warning'}
          title={`Your entry: ${entry.source}`}
          actions={
            <LinkButton variant="primary" icon={FileCheck} href={reportHref(enrolment.link)}>
              Hand in
            </LinkButton>
          }
        >
          {entry.note}
        </Callout>
      )}
    </Card>
  );
}
