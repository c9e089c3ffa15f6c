import { type ReactNode, useEffect, useState } from 'react';
import { countOf } from '../../../core/format.ts';
import { hasRatingScale } from '../../../core/metrics/measure.ts';
import { needsTimes } from '../../../core/splits/registry.ts';
import { MAX_LIST } from '../../../lessons/challenge/challenge.ts';
import { notify } from '../../../state/app/notices.ts';
import { hrefOf } from '../../../state/app/route.ts';
import { type LoadedDataset, useDataset } from '../../../state/data/dataset.ts';
import { type ChallengePlan, createChallenge, HOLD_OUTS } from '../../../state/learn/challenge-keys.ts';
import { useClassForm } from '../../../state/learn/classes.ts';
import { createTask } from '../../../state/tasks/task.ts';
import { Button } from '../../../ui/Button.tsx';
import { Callout } from '../../../ui/Callout.tsx';
import { Checkbox, Segmented, SelectField, TextField } from '../../../ui/Field.tsx';
import { NumberField } from '../../../ui/NumberField.tsx';
import { TaskStatus } from '../../shared/TaskStatus.tsx';

const useSplitting = createTask();

const wholeFrom = (least: number, most: number) => (typed: number) =>
  Number.isInteger(typed) && typed >= least && typed <= most
    ? null
    : `Must be a whole number from ${least} to ${most}.`;

const DATA_LINK = <a href={hrefOf('data')}>Data</a>;

export function ChallengeForm({ onDone }: { onDone(): void }): ReactNode {
  const dataset = useDataset((state) => state.current);
  return dataset ? (
    <Form key={dataset.ref.id} dataset={dataset} onDone={onDone} />
  ) : (
    <p>Load your ratings on {DATA_LINK} first.</p>
  );
}

function Form({
  dataset: { name, ref, spec, summary },
  onDone,
}: {
  dataset: LoadedDataset;
  onDone(): void;
}): ReactNode {
  const task = useSplitting();
  useEffect(() => useSplitting.getState().cancel, []);
  const [, changeClass] = useClassForm();
  const [plan, setPlan] = useState<ChallengePlan>({
    title: 'The challenge',
    task: 'lists',
    k: 10,
    seen: 'hide',
    points: 5,
    holdOut: summary.hasTimes ? 'user-time' : 'random',
    percent: 20,
  });
  const change = (part: Partial<ChallengePlan>): void => setPlan({ ...plan, ...part });
  const mayRepeat = plan.task === 'lists' && plan.holdOut !== 'random' && (summary.events ?? 0) > summary.ratings;
  const create = async (): Promise<void> => {
    const challenge = await task.run('Splitting the data', (job) =>
      createChallenge(ref.blob, { ...plan, title: plan.title.trim(), seen: mayRepeat ? plan.seen : 'hide' }, job),
    );
    if (!challenge) return;
    changeClass({ challenge: challenge.id });
    notify({ tone: 'good', text: `“${challenge.title}” is now part of the class. Save its key, then the class file.` });
    onDone();
  };
  const holdOuts = Object.keys(HOLD_OUTS) as ChallengePlan['holdOut'][];
  return (
    <>
      {spec.source.kind === 'files' ? (
        <p className="muted small">
          It splits <strong>{name}</strong>, with its {countOf(summary.ratings, 'row')}. For other data, or a filter, go
          to {DATA_LINK} first. If the data is public, students can look the answers up.
        </p>
      ) : (
        <Callout tone="warning">
          Every copy of the lab has this data, test part and all, so it is good for a trial only. Load your own on{' '}
          {DATA_LINK}.
        </Callout>
      )}
      <TextField
        label="Name of the challenge"
        maxLength={100}
        value={plan.title}
        onChange={(title) => change({ title })}
      />
      <Segmented
        label="Students hand in"
        help={
          plan.task === 'lists'
            ? 'Scored by nDCG. Students learn nothing of the test part.'
            : 'Scored by RMSE. Students are told which pairs to predict, but not their ratings.'
        }
        value={plan.task}
        options={[
          { value: 'lists', label: 'Lists' },
          { value: 'predictions', label: 'Predictions', disabled: !hasRatingScale(summary.feedback, summary.scale) },
        ]}
        onChange={(chosen) => change({ task: chosen })}
      />
      <div className="teach-fields grid">
        <SelectField
          label="Rows to keep back"
          value={plan.holdOut}
          options={holdOuts.map((kind) => ({
            value: kind,
            label: HOLD_OUTS[kind].label,
            disabled: needsTimes({ kind }) && !summary.hasTimes,
          }))}
          onChange={(holdOut) => change({ holdOut })}
        />
        <NumberField
          label="Per cent to keep back"
          value={plan.percent}
          check={wholeFrom(1, 50)}
          onChange={(percent) => change({ percent })}
        />
        {plan.task === 'lists' && (
          <NumberField
            label="List length"
            value={plan.k}
            check={wholeFrom(1, MAX_LIST)}
            onChange={(k) => change({ k })}
          />
        )}
        <NumberField
          label="Points"
          help="For beating the best baseline."
          value={plan.points}
          check={wholeFrom(0, 1000)}
          onChange={(points) => change({ points })}
        />
      </div>
      {mayRepeat && (
        <Checkbox
          label="Lists may hold what a user already has"
          help="People buy or play things again in this data. With this on, that counts as a hit."
          checked={plan.seen === 'allow'}
          onChange={(on) => change({ seen: on ? 'allow' : 'hide' })}
        />
      )}
      <TaskStatus task={task} />
      <div className="row">
        <Button variant="primary" disabled={!plan.title.trim() || task.progress !== null} onClick={create}>
          Split the data
        </Button>
      </div>
    </>
  );
}
