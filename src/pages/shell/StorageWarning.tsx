import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { useStorageProblem } from '../../state/storage/database.ts';
import { Button } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { saveProject } from './save-project.ts';

const PROBLEMS = {
  full: { title: 'This browser’s storage is full', remedy: 'Download it, or make room under “Your work”.' },
  forbidden: { title: 'This browser does not let the lab store anything', remedy: 'Download it before you leave.' },
  newer: {
    title: 'A newer version of the lab has taken over this browser’s storage',
    remedy: 'Download it, then reload.',
  },
};

export function StorageWarning(): ReactNode {
  const problem = useStorageProblem();
  return (
    <div role="status" className="shell-warning no-print">
      {problem && (
        <Callout
          tone="warning"
          title={PROBLEMS[problem].title}
          actions={
            <Button compact icon={Download} onClick={saveProject}>
              Download my work
            </Button>
          }
        >
          The lab still works, but new work will be lost when this tab closes. {PROBLEMS[problem].remedy}
        </Callout>
      )}
    </div>
  );
}
