import { Download, Scale } from 'lucide-react';
import { memo, type ReactNode, useState } from 'react';
import { formatNumber, formatScore, formatSeconds, listOf } from '../../core/format.ts';
import { lossOf, measureLabel } from '../../core/metrics/measure.ts';
import { MEASURE_NAMES, MEASURES, type MeasureName, needsLists } from '../../core/metrics/registry.ts';
import { MODELS } from '../../core/models/settings.ts';
import type { LoadedDataset } from '../../state/data/dataset.ts';
import { changeExperiment, experimentOf } from '../../state/experiment/experiment.ts';
import { compareModels, useComparing, useComparison } from '../../state/train/compare.ts';
import { Button } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { BarChart } from '../../ui/charts/BarChart.tsx';
import { GREY, seriesColour } from '../../ui/charts/colours.ts';
import { DataTable } from '../../ui/DataTable.tsx';
import { download } from '../../ui/download.ts';
import { SelectField } from '../../ui/Field.tsx';
import { Card } from '../../ui/Layout.tsx';
import { TaskStatus } from '../shared/TaskStatus.tsx';
import { columnsOf, comparisonCsv, type Scored } from './compare-table.tsx';
import { pairedVerdict } from './score-text.ts';

interface CompareProps {
  dataset: LoadedDataset;
  /** Names the present split; a comparison made on another is not shown. */
  splitKey: string;
  measure: MeasureName;
  k: number;
  /** False where the split has no validation part. */
  possible: boolean;
}

export const CompareCard = memo(function CompareCard({
  dataset,
  splitKey,
  measure,
  k,
  possible,
}: CompareProps): ReactNode {
  const task = useComparing();
  const { key, entries } = useComparison();
  const shown = key === splitKey ? entries : [];
  const scored = shown.filter((entry): entry is Scored => entry.assessed !== null);
  return (
    <Card
      title="Compare models"
      description={`Every model that suits this data, at its defaults, on this split.${possible ? '' : ' It needs a validation part.'}`}
      actions={
        <Button
          icon={Scale}
          disabled={!possible || task.progress !== null}
          onClick={() => compareModels(dataset, experimentOf('train').model)}
        >
          {shown.length > 0 ? 'Compare again' : 'Compare'}
        </Button>
      }
    >
      <TaskStatus task={task} />
      {scored.length > 0 && <Comparison entries={scored} usual={measure} k={k} />}
      {shown.map(
        ({ name, error }) =>
          error && (
            <Callout key={name} tone="warning" title={`${name} failed`}>
              {error}
            </Callout>
          ),
      )}
    </Card>
  );
});

function Comparison({ entries, usual, k }: { entries: Scored[]; usual: MeasureName; k: number }): ReactNode {
  const [chosen, setChosen] = useState<MeasureName>();
  const [rivalName, setRivalName] = useState('');
  const measures = MEASURE_NAMES.filter((name) => entries.some(({ assessed }) => assessed.scores[name] !== null));
  const measure = [chosen, usual].find((name) => name && measures.includes(name)) ?? measures[0] ?? usual;
  const otherSide = needsLists(measure) ? 'rmse' : 'ndcg';
  const loss = ({ assessed }: Scored): number => Math.min(Number.MAX_VALUE, lossOf(measure, assessed.scores[measure]));
  const ranked = entries.toSorted((a, b) => loss(a) - loss(b));
  const charted = ranked.filter(({ assessed }) => assessed.scores[measure] !== null);
  const rival = charted.find(({ name }) => name === rivalName) ?? ranked[0];
  return (
    <>
      <div className="row train-choices">
        <SelectField<MeasureName>
          label="Rank the models by"
          value={measure}
          options={measures.map((value) => ({ value, label: measureLabel(value, k) }))}
          onChange={setChosen}
        />
        <SelectField
          label="Test each against"
          value={rivalName}
          options={[{ value: '', label: 'The best' }, ...charted.map(({ name }) => ({ value: name, label: name }))]}
          onChange={setRivalName}
        />
        <Button icon={Download} onClick={() => download('comparison.csv', comparisonCsv(ranked))}>
          Save as CSV
        </Button>
      </div>
      <ScoreChart
        entries={ranked}
        measure={measure}
        k={k}
        description={`${summaryOf(charted, measure)} Whiskers are 95% intervals; they can overlap although the paired test below tells two models apart.`}
      />
      <div className="grid train-sides">
        {measures.includes(otherSide) && (
          <ScoreChart
            entries={ranked}
            measure={otherSide}
            k={k}
            description="In the same order. Predicting ratings and making a list are different skills."
          />
        )}
        <BarChart
          title="Time to fit each model"
          description="In the same order, on this machine."
          category="Model"
          value={{ label: 'Fit time', format: formatSeconds }}
          horizontal
          bars={ranked.map((entry) => ({ label: entry.name, value: entry.assessed.seconds, colour: colourOf(entry) }))}
        />
      </div>
      <DataTable
        caption="Models compared"
        rows={ranked}
        rowKey={({ name }) => name}
        columns={columnsOf(ranked, measures, measure, rival, k)}
        onChoose={({ settings }) => {
          changeExperiment('train', { model: settings });
          scrollTo({ top: 0 });
        }}
      />
      <p className="field-help">Choose a row to train that model above.</p>
    </>
  );
}

const colourOf = ({ settings }: Scored): number => (MODELS[settings.model].baseline ? GREY : 0);

function ScoreChart({
  entries,
  measure,
  k,
  description,
}: {
  entries: Scored[];
  measure: MeasureName;
  k: number;
  description: string;
}): ReactNode {
  const label = measureLabel(measure, k);
  return (
    <BarChart
      title={`Validation ${label} of each model`}
      description={description}
      category="Model"
      value={{
        label: `${label} (${MEASURES[measure].better === 'high' ? 'higher' : 'lower'} is better)`,
        format: (score) => formatScore(score, 3),
        formatTick: formatNumber,
      }}
      horizontal
      dots
      legend={[
        { name: 'Model', colour: seriesColour(0), mark: 'dot' },
        { name: 'Baseline', colour: seriesColour(GREY), mark: 'dot' },
      ]}
      bars={entries.flatMap((entry) => {
        const { [measure]: value, intervals } = entry.assessed.scores;
        const [low, high] = intervals[measure] ?? [];
        return value === null ? [] : { label: entry.name, value, low, high, colour: colourOf(entry) };
      })}
    />
  );
}

function summaryOf([best, ...rest]: Scored[], measure: MeasureName): string {
  if (!best || rest.length === 0) return '';
  const level = rest.filter(({ assessed }) => pairedVerdict(assessed, best.assessed, measure)?.word === 'Within noise');
  return level.length === 0
    ? `${best.name} leads, by more than noise.`
    : `${best.name} leads, but ${listOf(level.map(({ name }) => name))} ${level.length > 1 ? 'are' : 'is'} within noise of it.`;
}
