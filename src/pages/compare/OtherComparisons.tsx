import type { ReactNode } from 'react';
import { PURPOSES } from '../../core/run/compare/plan.ts';
import { formatSplit } from '../../core/splits/registry.ts';
import { showComparison, useCompare } from '../../state/compare/comparison.ts';
import { DataTable } from '../../ui/DataTable.tsx';
import { Card } from '../../ui/Layout.tsx';

/** A change of settings hides a result, and this is the way back to it. */
export function OtherComparisons(): ReactNode {
  const others = useCompare((state) => state.others);
  if (others.length === 0) return null;
  return (
    <Card title="Other comparisons of this data" description="Choose one to see it again.">
      <DataTable
        caption="Other comparisons"
        rows={others.flatMap(({ result, ...stored }) => (result ? [{ ...stored, result }] : []))}
        rowKey={({ key }) => key}
        onChoose={(stored) => {
          showComparison(stored);
          scrollTo({ top: 0 });
        }}
        columns={[
          { header: 'Purpose', cell: ({ result }) => PURPOSES[result.plan.purpose].label },
          { header: 'Split', cell: ({ result }) => formatSplit(result.plan.split) },
          { header: 'Verdict', cell: ({ result }) => result.verdict },
        ]}
      />
    </Card>
  );
}
