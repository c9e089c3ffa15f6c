import { Download, FolderOpen, Trash2, Undo2 } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { RecordKind } from '../../core/files/stored-record.ts';
import { formatBytes } from '../../core/format.ts';
import { openFiles } from '../../state/app/open-files.ts';
import { useOfflineReady } from '../../state/offline.ts';
import { onChange } from '../../state/storage/changes.ts';
import { usePersistent } from '../../state/storage/persistence.ts';
import { UNDO_DAYS, undo } from '../../state/storage/undo.ts';
import { deleteWork, listWork, type WorkItem } from '../../state/work/work-list.ts';
import { Button, FileButton } from '../../ui/Button.tsx';
import { ConfirmButton, Dialog } from '../../ui/Dialog.tsx';
import { named } from '../../ui/dropped-files.ts';
import { Disclosure, EmptyState } from '../../ui/Layout.tsx';
import { saveProject } from './save-project.ts';

const KIND_WORDS: Record<RecordKind, string> = {
  dataset: 'Dataset',
  model: 'Model',
  trial: 'Sweep',
  rating: 'Ratings',
  lesson: 'Lessons',
  setting: 'Settings',
  'test-file': 'Test file',
  undo: 'Change',
};

const STEPS_SHOWN = 100;

const WHEN = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

export default function WorkDialog({ onClose }: { onClose(): void }): ReactNode {
  const [all, setAll] = useState<WorkItem[] | null>(null);
  const offline = useOfflineReady();
  const persistent = usePersistent();
  useEffect(() => {
    const list = (): void => void listWork().then(setAll);
    list();
    return onChange(null, (cause, changed) => (cause !== 'this-tab' || changed[0]?.kind !== 'trial') && list());
  }, []);
  const work = all?.filter(({ kind }) => kind !== 'undo');
  const steps = all?.filter(({ kind }) => kind === 'undo') ?? [];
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
      {work?.length === 0 && (
        <EmptyState title="Nothing is stored yet">
          Datasets, sweeps, models, ratings and lesson progress will be listed here.
        </EmptyState>
      )}
      {work && work.length > 0 && (
        <ul className="shell-work" aria-label="Stored work">
          {work.map((item) => (
            <WorkRow key={item.id} item={item} />
          ))}
        </ul>
      )}
      {steps.length > 0 && (
        <Disclosure summary={`Changes that can be undone (${steps.length})`}>
          <p className="small muted">Each keeps what it replaced or removed for {UNDO_DAYS} days.</p>
          <ul className="shell-work" aria-label="Changes that can be undone">
            {steps.slice(0, STEPS_SHOWN).map((item) => (
              <WorkRow key={item.id} item={item} />
            ))}
          </ul>
        </Disclosure>
      )}
      {all && all.length > 0 && (
        <div className="row spread">
          <span className="small muted">{formatBytes(all.reduce((sum, { bytes }) => sum + bytes, 0))} in all</span>
          <ConfirmButton
            compact
            variant="danger"
            question="Delete all your work?"
            consequence="Every dataset, sweep, model, rating and answer in this browser will be gone. Save a project first if you may want them again."
            confirmLabel="Delete all"
            onConfirm={() => void deleteWork(all)}
          >
            Delete everything
          </ConfirmButton>
        </div>
      )}
      <p className="small muted">
        {offline
          ? 'The lab is stored here too, so it works offline.'
          : 'The lab itself is not stored here yet, so it needs a connection.'}
        {!persistent &&
          ' A browser may clear what a site has stored, so save a project of anything that you must keep.'}
      </p>
    </Dialog>
  );
}

function WorkRow({ item }: { item: WorkItem }): ReactNode {
  const { name, kind, records, detail, bytes, savedAt } = item;
  const facts = [KIND_WORDS[kind] ?? 'From a newer version', detail, formatBytes(bytes), WHEN.format(savedAt)];
  const isStep = kind === 'undo';
  return (
    <li>
      <div>
        <div className="field-label">{name}</div>
        <div className="field-help">{facts.filter(Boolean).join(' · ')}</div>
      </div>
      {isStep && (
        <Button compact icon={Undo2} aria-label={`Undo: ${name}`} onClick={() => void undo(records[0].key)}>
          Undo
        </Button>
      )}
      <ConfirmButton
        variant="ghost"
        className="icon-only"
        icon={Trash2}
        aria-label={`Delete ${name}`}
        question="Delete this?"
        consequence={
          isStep
            ? `“${name}” can then no longer be undone.`
            : `“${name}”${detail ? ` (${detail})` : ''} will be removed from this browser.`
        }
        confirmLabel="Delete"
        onConfirm={() => void deleteWork([item])}
      />
    </li>
  );
}
