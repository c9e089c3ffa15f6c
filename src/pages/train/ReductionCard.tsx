import { Download, Shrink } from 'lucide-react';
import { memo, type ReactNode, useState } from 'react';
import type { EvaluationSpec } from '../../core/experiment/experiment.ts';
import { capitalise, formatBytes, formatCount, formatPercent, formatScore, formatSeconds } from '../../core/format.ts';
import { describeImprovement, improvement, measureFor, measureLabel } from '../../core/metrics/measure.ts';
import { describeSettings } from '../../core/models/describe.ts';
import { defaultModel, type ModelSettings, paramsOf, problemWith } from '../../core/models/settings.ts';
import type { LoadedDataset } from '../../state/data/dataset.ts';
import { changeExperiment, experimentOf } from '../../state/experiment/experiment.ts';
import { type ReductionTrial, tryReduction, useReducing, useReduction } from '../../state/train/reduction.ts';
import { Button } from '../../ui/Button.tsx';
import { DataTable } from '../../ui/DataTable.tsx';
import { download } from '../../ui/download.ts';
import { Segmented } from '../../ui/Field.tsx';
import { FoldedCard, Stats } from '../../ui/Layout.tsx';
import { NumberField } from '../../ui/NumberField.tsx';
import { TaskStatus } from '../shared/TaskStatus.tsx';
import { pairedVerdict } from './score-text.ts';

const METHODS = [
  { value: 'kmeans', label: 'k-means' },
  { value: 'svd', label: 'SVD' },
] as const;
const FIRST_CLUSTERS = 100;

interface ReductionProps {
  dataset: LoadedDataset;
  splitKey: string;
  evaluation: EvaluationSpec;
}

export const ReductionCard = memo(function ReductionCard({ dataset, splitKey, evaluation }: ReductionProps): ReactNode {
  const { summary } = dataset;
  const task = useReducing();
  const trial = useReduction();
  const [method, setMethod] = useState<'kmeans' | 'svd'>('kmeans');
  const [users, setUsers] = useState(Math.min(FIRST_CLUSTERS, Math.ceil(summary.users / 2)));
  const [items, setItems] = useState(Math.min(FIRST_CLUSTERS, Math.ceil(summary.items / 2)));
  const [rank, setRank] = useState(Math.min(5, summary.items));
  const checkClusters = (count: number): string | null =>
    Number.isSafeInteger(count) && count >= 0 ? null : 'Must be a whole number, or 0 to leave that side whole.';
  const nothing = method === 'kmeans' && users + items === 0;
  const start = (): void => {
    const own = experimentOf('train').model;
    const model: ModelSettings = paramsOf(own).includes('reduce') ? own : { model: defaultModel(summary.feedback) };
    void tryReduction(dataset, model, method === 'svd' ? `svd:${rank}` : `kmeans:${users},${items}`);
  };
  return (
    <FoldedCard
      title="Reduce the matrix first"
      description={`Merge similar users or ${summary.itemKind}s into clusters (0 leaves a side whole), or keep only the strongest SVD directions. See what that saves, and what it costs.`}
    >
      <div className="row train-choices">
        <Segmented<typeof method> label="Reduction" value={method} options={METHODS} onChange={setMethod} />
        {method === 'svd' ? (
          <NumberField
            label="Directions"
            value={rank}
            check={(typed) => problemWith('rank', typed)}
            onChange={setRank}
          />
        ) : (
          <>
            <NumberField
              label="User clusters"
              value={users}
              check={checkClusters}
              error={nothing ? 'Cluster at least one side.' : null}
              onChange={setUsers}
            />
            <NumberField
              label={`${capitalise(summary.itemKind)} clusters`}
              value={items}
              check={checkClusters}
              onChange={setItems}
            />
          </>
        )}
        <Button icon={Shrink} disabled={nothing || task.progress !== null} onClick={start}>
          Reduce
        </Button>
      </div>
      <TaskStatus task={task} />
      {trial?.key === splitKey && <Outcome trial={trial} dataset={dataset} evaluation={evaluation} />}
    </FoldedCard>
  );
});

function Outcome({
  trial,
  dataset: { summary },
  evaluation,
}: Omit<ReductionProps, 'splitKey'> & { trial: ReductionTrial }): ReactNode {
  const { settings, report, whole, reduced, csv } = trial;
  const measure = measureFor(evaluation, summary, [settings.model]);
  const label = `Validation ${measureLabel(measure, evaluation.k)}`;
  const verdict = pairedVerdict(reduced, whole, measure);
  const rows = [
    { name: 'Whole', size: report.before, ...whole },
    { name: 'Reduced', size: report.after, ...reduced },
  ];
  const trainOnIt = (): void => {
    changeExperiment('train', { model: settings });
    scrollTo({ top: 0 });
  };
  return (
    <>
      <Stats
        items={[
          {
            label: 'Size',
            value: `${formatPercent(Math.abs(report.saved))} ${report.saved < 0 ? 'larger' : 'smaller'}`,
            note: 'than the training ratings',
          },
          {
            label,
            value: describeImprovement(improvement(measure, reduced.scores[measure], whole.scores[measure])),
            note: verdict && `paired test: ${verdict.word.toLowerCase()}, ${verdict.detail}`,
          },
          {
            label: 'Error of the reduced matrix',
            value: formatScore(report.error),
            note: `RMSE against the training ratings; the mean alone has ${formatScore(report.errorOfMean)}`,
          },
        ]}
      />
      <DataTable
        caption="The matrix before and after reduction"
        rows={rows}
        columns={[
          { header: 'Matrix', cell: ({ name }) => name },
          {
            header: 'Rows × columns',
            numeric: true,
            cell: ({ size }) => `${formatCount(size.users)} × ${formatCount(size.items)}`,
          },
          { header: 'Ratings', numeric: true, cell: ({ size }) => formatCount(size.ratings) },
          { header: 'Size', numeric: true, cell: ({ size }) => formatBytes(size.bytes) },
          { header: label, numeric: true, cell: ({ scores }) => formatScore(scores[measure]) },
          { header: 'Fit time', numeric: true, cell: ({ seconds }) => formatSeconds(seconds) },
        ]}
      />
      <div className="row spread">
        <span className="small muted">{describeSettings(settings)}</span>
        <div className="row">
          <Button compact icon={Download} onClick={() => download('reduced-ratings.csv', csv)}>
            Download the reduced matrix
          </Button>
          <Button compact onClick={trainOnIt}>
            Train on it above
          </Button>
        </div>
      </div>
    </>
  );
}
