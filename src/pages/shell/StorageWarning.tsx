import { Download } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { readTabValue, writeTabValue } from '../../state/app/tab.ts';
import { useStorageProblem } from '../../state/storage/database.ts';
import { usePersistent } from '../../state/storage/persistence.ts';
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
      {!problem && <ExpiryWarning />}
    </div>
  );
}

const EXPIRY_SEEN = 'expiry-seen';

/** Other browsers clear a site's storage only when the disk is nearly full, which "Your work" mentions. */
function ExpiryWarning(): ReactNode {
  const persistent = usePersistent();
  const [seen, setSeen] = useState(() => readTabValue(EXPIRY_SEEN) !== null);
  if (persistent !== false || seen || !navigator.vendor.startsWith('Apple')) return null;
  const dismiss = (): void => {
    writeTabValue(EXPIRY_SEEN, 'true');
    setSeen(true);
  };
  const actions = (
    <>
      <Button compact icon={Download} onClick={saveProject}>
        Download my work
      </Button>
      <Button compact variant="ghost" onClick={dismiss}>
        Dismiss
      </Button>
    </>
  );
  return (
    <Callout title="Safari may delete your work after seven days without a visit" actions={actions}>
      Download it before a longer break, and drop the file here when you come back.
    </Callout>
  );
}
