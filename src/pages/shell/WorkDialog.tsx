import { Download, FolderOpen, Trash2 } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { RecordKind } from '../../core/files/stored-record.ts';
import { formatBytes } from '../../core/format.ts';
import { openFiles } from '../../state/app/open-files.ts';
import { useOfflineReady } from '../../state/offline.ts';
import { deleteWork, listWork, type WorkGroup } from '../../state/work/project.ts';
import { Button, FileButton } from '../../ui/Button.tsx';
import { ConfirmButton, Dialog } from '../../ui/Dialog.tsx';
import { named } from '../../ui/dropped-files.ts';
import { EmptyState } from '../../ui/Layout.tsx';
import { saveProject } from './save-project.ts';

const KIND_WORDS: Record<RecordKind, string> = {
  dataset: 'Dataset',
  model: 'Model',
  trial: 'Sweep',
  rating: 'Ratings',
  lesson: 'Lessons',
  setting: 'Settings',
  undo: 'Undo',
};

const WHEN = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

export default function WorkDialog({ onClose }: { onClose(): void }): ReactNode {
  const [groups, setGroups] = useState<WorkGroup[] | null>(null);
  const offline = useOfflineReady();
  useEffect(() => void listWork().then(setGroups), []);
  const remove = (doomed: WorkGroup[]): void => void deleteWork(doomed).then(listWork).then(setGroups);
  const open = (files: File[]): void => {
    onClose();
    void openFiles(files.map(named));
  };

  return (
    <Dialog title="Your work" onClose={onClose}>
      <p className="small muted">
        It is kept in this browser as you go, and never sent anywhere. A project file holds all of it, to keep or to
        open on another machine.
      </p>
      <div className="row">
        <Button variant="primary" icon={Download} onClick={saveProject}>
          Save project
        </Button>
        <FileButton icon={FolderOpen} onFiles={open}>
          Open project
        </FileButton>
      </div>
      {groups?.length === 0 && (
        <EmptyState title="Nothing is stored yet">
          Datasets, sweeps, models, ratings and lesson progress will be listed here.
        </EmptyState>
      )}
      {groups && groups.length > 0 && (
        <>
          <ul className="shell-work" aria-label="Stored work">
            {groups.map((group) => (
              <WorkRow key={group.name} group={group} onDelete={() => remove([group])} />
            ))}
          </ul>
          <div className="row spread">
            <span className="small muted">{formatBytes(groups.reduce((sum, { bytes }) => sum + bytes, 0))} in all</span>
            <ConfirmButton
              compact
              variant="danger"
              question="Delete all your work?"
              consequence="Every dataset, sweep, model, rating and answer in this browser will be gone. Save a project first if you may want them again."
              confirmLabel="Delete all"
              onConfirm={() => remove(groups)}
            >
              Delete everything
            </ConfirmButton>
          </div>
        </>
      )}
      <p className="small muted">
        {offline
          ? 'The lab is stored here too, so it works offline.'
          : 'The lab itself is not stored here yet, so it needs a connection.'}
      </p>
    </Dialog>
  );
}

function WorkRow({
  group: { name, kinds, bytes, savedAt },
  onDelete,
}: {
  group: WorkGroup;
  onDelete(): void;
}): ReactNode {
  return (
    <li>
      <div>
        <div className="field-label">{name}</div>
        <div className="field-help">
          {[KIND_WORDS[kinds[0]] ?? 'From a newer version', formatBytes(bytes), WHEN.format(savedAt)].join(' · ')}
        </div>
      </div>
      <ConfirmButton
        variant="ghost"
        className="icon-only"
        icon={Trash2}
        aria-label={`Delete ${name}`}
        question="Delete this?"
        consequence={`“${name}” will be removed from this browser.`}
        confirmLabel="Delete"
        onConfirm={onDelete}
      />
    </li>
  );
}
