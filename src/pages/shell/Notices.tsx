import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { dismiss, type Notice, useNotices } from '../../state/app/notices.ts';
import { useFileTask } from '../../state/tasks/file-task.ts';
import { Button, IconButton } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';

export function Notices(): ReactNode {
  const notices = useNotices((state) => state.notices);
  const { progress, cancel } = useFileTask();
  return (
    <section className="shell-notices stack tight no-print" aria-label="Messages" aria-live="polite">
      {progress && (
        <div className="card shell-file-task">
          <ProgressBar progress={progress} onCancel={cancel} />
        </div>
      )}
      {notices.map((notice) => (
        <Callout key={notice.text} tone={notice.tone} actions={<Actions notice={notice} />}>
          {notice.text}
        </Callout>
      ))}
    </section>
  );
}

function Actions({ notice }: { notice: Notice }): ReactNode {
  const act = (): void => {
    dismiss(notice);
    notice.action?.run();
  };
  return (
    <>
      {notice.action && (
        <Button compact onClick={act}>
          {notice.action.label}
        </Button>
      )}
      <IconButton compact label="Dismiss" icon={X} onClick={() => dismiss(notice)} />
    </>
  );
}
