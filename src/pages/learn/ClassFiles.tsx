import { FileArchive, Upload } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { listOf } from '../../core/format.ts';
import { notifyError } from '../../state/app/notices.ts';
import { openFiles } from '../../state/app/open-files.ts';
import { navigate } from '../../state/app/route.ts';
import { openHostedClass } from '../../state/learn/class-files.ts';
import { createTask } from '../../state/tasks/task.ts';
import { Button, FileButton } from '../../ui/Button.tsx';
import { named } from '../../ui/dropped-files.ts';
import { Card, EmptyState, Page } from '../../ui/Layout.tsx';
import { TaskStatus } from '../shared/TaskStatus.tsx';

const useFetching = createTask();

async function fetchClass(query: string): Promise<void> {
  const link = await useFetching.getState().run('Fetching the class', (job) => openHostedClass(query, job));
  if (link) navigate('learn', { path: 'class', query: link, replace: true });
}

/** Where a link to a class file leads, until the file has come. */
export function HostedClass({ query }: { query: string }): ReactNode {
  const task = useFetching();
  useEffect(() => {
    void fetchClass(query);
    return useFetching.getState().cancel;
  }, [query]);
  return (
    <Page className="learn-narrow" title="Opening the class">
      <Card>
        <TaskStatus task={task} />
        {!task.progress && (
          <div className="row">
            <Button onClick={() => void fetchClass(query)}>Try again</Button>
          </div>
        )}
      </Card>
    </Page>
  );
}

export function MissingFiles({ title, names }: { title: string; names: string[] }): ReactNode {
  return (
    <Page className="learn-narrow" title={title}>
      <Card>
        <EmptyState
          icon={FileArchive}
          title="This class comes with files"
          actions={
            <FileButton
              variant="primary"
              icon={Upload}
              onFiles={(files) => void openFiles(files.map(named)).catch(notifyError)}
            >
              Choose the class file
            </FileButton>
          }
        >
          It needs {listOf(names)}. Open the link that your teacher sent, or drop the class file here. Any answers that
          you gave are safe.
        </EmptyState>
      </Card>
    </Page>
  );
}
