import { useCompare } from '../../state/compare/comparison.ts';
import { linkTo } from '../../state/experiment/experiment.ts';
import { download, fileStem } from '../../ui/download.ts';
import { comparisonReport } from '../../wording/compare/report.ts';
import type { Compared } from '../../wording/compare/rows.ts';
import { comparisonCsv, comparisonLatex, comparisonMarkdown } from '../../wording/compare/table.ts';

export const TABLE_FORMATS = [
  { name: 'CSV', ending: 'csv', write: comparisonCsv },
  { name: 'Markdown', ending: 'md', write: comparisonMarkdown },
  { name: 'LaTeX', ending: 'tex', write: comparisonLatex },
];

const stem = (): string => fileStem(`comparison ${useCompare.getState().setup?.dataset.name.replace(/\..*/, '')}`);

export const saveTable = (result: Compared, { ending, write }: (typeof TABLE_FORMATS)[number]): void =>
  download(`${stem()}.${ending}`, write(result));

export function saveReport(result: Compared): void {
  const { setup, madeAt, looks } = useCompare.getState();
  if (!setup) return;
  const { name, spec: data } = setup.dataset;
  download(`${stem()}.html`, comparisonReport(result, { name, data, madeAt, looks, link: linkTo('compare') }));
}
