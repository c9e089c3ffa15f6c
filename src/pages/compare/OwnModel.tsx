import { Download, Trash2, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { needsLists } from '../../core/metrics/registry.ts';
import { describeProblem } from '../../core/run/score-submission.ts';
import { notifyError } from '../../state/app/notices.ts';
import { useCompare } from '../../state/compare/comparison.ts';
import { addFiles, partsFile, removeFile, scoreFiles, useFileScoring } from '../../state/compare/files.ts';
import { Button, FileButton, IconButton } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { download } from '../../ui/download.ts';
import { named } from '../../ui/dropped-files.ts';
import { Card } from '../../ui/Layout.tsx';
import { TaskStatus } from '../shared/TaskStatus.tsx';

async function saveParts(): Promise<void> {
  const zip = await partsFile();
  if (zip) download('parts.zip', zip);
}

export function OwnModel(): ReactNode {
  const plan = useCompare(({ setup }) => setup?.plan);
  const files = useCompare((state) => state.files);
  const isComplete = useCompare(({ result }) => result !== null);
  const task = useFileScoring();
  if (!plan) return null;
  const [kind, header] = needsLists(plan.measure)
    ? ['lists', 'user,item,rank']
    : ['predictions', 'user,item,prediction'];
  const actions = (
    <>
      <Button compact icon={Download} onClick={saveParts}>
        Save the parts
      </Button>
      <FileButton compact multiple icon={Upload} onFiles={(chosen) => addFiles(chosen.map(named)).catch(notifyError)}>
        Add {kind}
      </FileButton>
    </>
  );
  return (
    <Card
      title="What you use today"
      description={
        <>
          Train any other method on the training and validation parts, and drop its {kind} here as <code>{header}</code>
          . They become a row of the table.
        </>
      }
      actions={actions}
    >
      <TaskStatus task={task} />
      {files.map((file) => {
        const { id, name, scored } = file;
        const controls = (
          <>
            {!scored && isComplete && !task.progress && (
              <Button compact onClick={scoreFiles}>
                Score it
              </Button>
            )}
            <IconButton label={`Remove ${name}`} icon={Trash2} onClick={() => removeFile(file)} />
          </>
        );
        const tone = !scored ? 'neutral' : scored.problems.length > 0 ? 'warning' : 'good';
        return (
          <Callout key={id} tone={tone} title={name} actions={controls}>
            {scored
              ? scored.problems.map(describeProblem).join(' ') || 'Every line was scored.'
              : !isComplete && 'It will be scored when the comparison has finished.'}
          </Callout>
        );
      })}
    </Card>
  );
}
