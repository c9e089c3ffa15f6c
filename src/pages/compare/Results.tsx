import { Activity, Check, FileText, SlidersHorizontal } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { MODELS, type ModelSettings } from '../../core/models/settings.ts';
import type { ComparePlan } from '../../core/run/compare/plan.ts';
import { isTunable, openInTrain, openInTune } from '../../state/compare/actions.ts';
import { useCompare } from '../../state/compare/comparison.ts';
import { activateTrial, useChosenTask } from '../../state/tune/actions.ts';
import { Button } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { type Column, DataTable } from '../../ui/DataTable.tsx';
import { Card, Disclosure } from '../../ui/Layout.tsx';
import { figureColumns } from '../../wording/compare/columns.ts';
import { type Compared, type Row, roleOf, rowsOf, settingsText } from '../../wording/compare/rows.ts';
import * as say from '../../wording/compare/sentences.ts';
import { describeDates } from '../../wording/evaluation.ts';
import { TaskStatus } from '../shared/TaskStatus.tsx';
import { Charts } from './Charts.tsx';
import { ModelName } from './ModelName.tsx';
import { SampleLists } from './SampleLists.tsx';
import { saveReport } from './save.ts';

export function Results({ result }: { result: Compared }): ReactNode {
  const rows = useMemo(() => rowsOf(result), [result]);
  const [chosenId, setChosenId] = useState<string>();
  const chosen = rows.find(({ id }) => id === chosenId) ?? rows.find(({ isWinner }) => isWinner);
  return (
    <>
      <Verdict result={result} rows={rows} />
      <Card title="Results" description={say.describeTable(result)}>
        <DataTable
          caption="Results"
          rows={rows}
          rowKey={({ id }) => id}
          columns={columnsOf(result, rows)}
          isChosen={(row) => row === chosen}
          onChoose={({ id }) => setChosenId(id)}
        />
        {chosen?.params && <RowActions name={chosen.name} params={chosen.params} plan={result.plan} />}
        {result.leftOut.map(({ model, cause }) => (
          <p key={model} className="muted small">
            {MODELS[model].label} was left out. {cause}
          </p>
        ))}
      </Card>
      <Charts result={result} rows={rows} />
      <SampleLists result={result} rows={rows} chosen={chosen} />
    </>
  );
}

function Verdict({ result, rows }: { result: Compared; rows: Row[] }): ReactNode {
  const looks = useCompare((state) => state.looks);
  const caveats = say.caveatsOf(result).filter((text) => !result.warnings.includes(text));
  return (
    <Card className="compare-verdict">
      <div className="compare-question">
        <div className="stack tight">
          <h2>{result.verdict}</h2>
          {rows.map((row) => row.kind === 'file' && <p key={row.id}>{say.describeFile(row, result)}</p>)}
          <p className="muted small">
            {[...describeDates({ dates: result.periods }), say.describeLooks(looks)].join(' ')}
          </p>
        </div>
        <Button variant="primary" icon={FileText} onClick={() => saveReport(result)}>
          Save the report
        </Button>
      </div>
      {result.warnings.map((text) => (
        <Callout key={text} tone="warning">
          {text}
        </Callout>
      ))}
      <Disclosure summary="How it was measured, and caveats">
        <ul className="small">
          {[say.describeSplit(result), say.describeMeasure(result), ...caveats, ...say.limitsOf(result)].map((text) => (
            <li key={text}>{text}</li>
          ))}
        </ul>
      </Disclosure>
    </Card>
  );
}

const columnsOf = (result: Compared, rows: Row[]): Column<Row>[] => [
  { header: 'Model', cell: (row) => <ModelName name={row.name} part={roleOf(row)} note={settingsText(row.params)} /> },
  ...figureColumns(result, rows).map(
    ({ header, text, note, value }): Column<Row> => ({
      header,
      numeric: true,
      sortBy: value,
      cell: (row) => (
        <>
          {text(row)}
          <span className="compare-note">{note?.(row)}</span>
        </>
      ),
    }),
  ),
];

function RowActions({ name, params, plan }: { name: string; params: ModelSettings; plan: ComparePlan }): ReactNode {
  const task = useChosenTask();
  return (
    <div className="stack tight">
      <div className="row">
        <strong className="small">{name}:</strong>
        <Button compact variant="primary" icon={Check} onClick={() => activateTrial(params, plan.protocol.seed)}>
          Use this model
        </Button>
        <Button compact icon={Activity} onClick={() => openInTrain(plan, params)}>
          Open in Train
        </Button>
        {isTunable(params) && (
          <Button compact icon={SlidersHorizontal} onClick={() => openInTune(plan, params)}>
            Open in Tune
          </Button>
        )}
      </div>
      <TaskStatus task={task} />
    </div>
  );
}
