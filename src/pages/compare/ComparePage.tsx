import { Download, FileText, Share2 } from 'lucide-react';
import { type ReactNode, useEffect, useMemo } from 'react';
import { restoreComparison, useCompare } from '../../state/compare/comparison.ts';
import { scoreFiles } from '../../state/compare/files.ts';
import type { LoadedDataset } from '../../state/data/dataset.ts';
import { announce } from '../../ui/announce.ts';
import { Button } from '../../ui/Button.tsx';
import { Page } from '../../ui/Layout.tsx';
import { Menu } from '../../ui/Menu.tsx';
import type { Compared } from '../../wording/compare/rows.ts';
import { CopyLink } from '../shared/CopyLink.tsx';
import { DataGate } from '../shared/DataGate.tsx';
import { Leaderboard } from './Leaderboard.tsx';
import { OtherComparisons } from './OtherComparisons.tsx';
import { OwnModel } from './OwnModel.tsx';
import { Question } from './Question.tsx';
import { Results } from './Results.tsx';
import { saveReport, saveTable, TABLE_FORMATS } from './save.ts';
import './compare.css';

function useCompared(): Compared | null {
  const result = useCompare((state) => state.result);
  const files = useCompare((state) => state.files);
  const baselineEstimate = useCompare((state) => state.baselineEstimate);
  return useMemo(
    () => result && { ...result, baselineEstimate, files: files.flatMap(({ scored }) => scored ?? []) },
    [result, files, baselineEstimate],
  );
}

export default function ComparePage(): ReactNode {
  const compared = useCompared();
  const menu = (
    <Menu label="Share" icon={Share2}>
      <CopyLink page="compare" />
      <Button icon={FileText} disabled={!compared} onClick={() => compared && saveReport(compared)}>
        Report as HTML
      </Button>
      {TABLE_FORMATS.map((format) => (
        <Button
          key={format.name}
          icon={Download}
          disabled={!compared}
          onClick={() => compared && saveTable(compared, format)}
        >
          Table as {format.name}
        </Button>
      ))}
    </Menu>
  );
  return (
    <Page title="Compare" description="Which method suits this data, and does it beat the simple ones?" actions={menu}>
      <DataGate>{(dataset) => <Comparison key={dataset.ref.id} dataset={dataset} compared={compared} />}</DataGate>
    </Page>
  );
}

function Comparison({ dataset, compared }: { dataset: LoadedDataset; compared: Compared | null }): ReactNode {
  const hasResult = compared !== null;
  useEffect(() => {
    void restoreComparison();
    return useCompare.subscribe(({ result }, before) => {
      if (result && before.status === 'running') announce(result.verdict);
    });
  }, []);
  useEffect(() => void (hasResult && scoreFiles()), [hasResult]);
  return (
    <>
      <Question summary={dataset.summary} />
      {compared ? <Results result={compared} /> : <Leaderboard />}
      <OwnModel />
      <OtherComparisons />
    </>
  );
}
