import { Download, Star } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { countOf, formatCount, formatScore, formatSeconds } from '../../core/format.ts';
import { describeImprovement, measureLabel } from '../../core/metrics/measure.ts';
import { needsLists } from '../../core/metrics/registry.ts';
import { describeSettings } from '../../core/models/describe.ts';
import { MODELS, type ModelSettings } from '../../core/models/settings.ts';
import { notify } from '../../state/app/notices.ts';
import { setActiveModel } from '../../state/models/fit.ts';
import { createTask } from '../../state/tasks/task.ts';
import { type Result, saveModel } from '../../state/train/train.ts';
import { Button } from '../../ui/Button.tsx';
import { DataTable } from '../../ui/DataTable.tsx';
import { download } from '../../ui/download.ts';
import { Card, Disclosure, Stats } from '../../ui/Layout.tsx';
import { describeDates, describeRepeats } from '../../wording/evaluation.ts';
import { TaskStatus } from '../shared/TaskStatus.tsx';
import { baselinesOf, Reading } from './Reading.tsx';
import { intervalText, scoreRows } from './score-text.ts';

const useExporting = createTask();

/** The settings that give the result's model by themselves, even if it was paused or stopped early. */
export const settingsOf = ({ request: { model }, inspection }: Result): ModelSettings =>
  model.iterations === undefined ? model : { ...model, iterations: inspection.iteration };

export const ResultCard = memo(function ResultCard({
  result,
  current,
}: {
  result: Result;
  current: boolean;
}): ReactNode {
  const task = useExporting();
  const { request, inspection, facts } = result;
  const { evaluation, seed } = request.protocol;
  const { measure } = request;
  const point = result.points[inspection.iteration - 1];
  const label = measureLabel(measure, evaluation.k);
  const score = inspection.scores[measure];
  const settings = settingsOf(result);
  const interval = intervalText(inspection.scores.intervals[measure]);
  const busy = !current || task.progress !== null;
  const save = (): void =>
    void task.run('Saving the model', async (job) => {
      download(`${settings.model}.model`, await saveModel(result, job));
      notify({
        tone: 'info',
        text: 'The file holds every user’s id and training ratings, which anyone with it can read. To save a model without them, use it and choose Export under Any user on For you.',
      });
    });
  const use = (): void => void task.run('Refitting on all the ratings', (job) => setActiveModel(settings, seed, job));
  const against = baselinesOf(result, score).filter(({ baseline }) => baseline !== settings.model);
  return (
    <Card
      title="What this run says"
      description={describeSettings(settings)}
      actions={
        <>
          <Button
            compact
            icon={Download}
            disabled={busy}
            title="The model as trained here, on the training part"
            onClick={save}
          >
            Download model
          </Button>
          <Button
            compact
            variant="primary"
            icon={Star}
            disabled={busy}
            title="Refits on all the ratings, for For you and Explore"
            onClick={use}
          >
            Use this model
          </Button>
        </>
      }
    >
      <TaskStatus task={task} />
      <Reading result={result} />
      <Stats
        items={[
          { label: `Validation ${label}`, value: formatScore(score), note: interval && `95%: ${interval}` },
          {
            label: `Training ${label}`,
            value: formatScore(point.train),
            note: `fitted in ${formatSeconds(point.seconds)}`,
          },
          ...against.map(({ baseline, score: own, improvement }) => ({
            label: `Against ${MODELS[baseline].label.toLowerCase()}`,
            value: <span className="stat-words">{describeImprovement(improvement)}</span>,
            note: `which scores ${formatScore(own)}`,
          })),
        ]}
      />
      {facts && (
        <p className="small muted">
          Trained on {countOf(facts.counts.train, 'row')} and validated on {formatCount(facts.counts.validation)}
          {facts.counts.cold > 0 &&
            `; ${countOf(facts.counts.cold, 'is', 'are')} cold and ${evaluation.cold === 'drop' ? 'left out' : 'scored all the same'}`}
          . {[...describeDates(facts), ...describeRepeats(inspection.scores)].join(' ')} The test part stays sealed:
          open it on Tune, once you have chosen.
          {needsLists(measure) &&
            point.validation !== score &&
            ' The curve is drawn from a sample of the users; the validation figure here is from all.'}
        </p>
      )}
      <Disclosure summary="All validation measures">
        <DataTable
          caption="All validation measures"
          rows={scoreRows(inspection.scores, evaluation.k)}
          columns={[
            { header: 'Measure', cell: (row) => row.label },
            { header: 'Score', cell: (row) => row.value, numeric: true },
            { header: '95% interval', cell: (row) => row.interval, numeric: true },
            { header: 'Meaning', cell: (row) => row.help },
          ]}
        />
      </Disclosure>
    </Card>
  );
});
