import { Download, Trash2, Upload } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { countOf, formatCount } from '../../core/format.ts';
import { type Answer, type Rating, ratingsAsCsv } from '../../core/recommend/answers.ts';
import { importMyRatings, useForYou, useImportTask } from '../../state/recommend/for-you.ts';
import { forgetAnswers } from '../../state/recommend/my-ratings.ts';
import { Button, FileButton } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { DataTable } from '../../ui/DataTable.tsx';
import { ConfirmButton, Dialog } from '../../ui/Dialog.tsx';
import { download, fileStem } from '../../ui/download.ts';
import { named } from '../../ui/dropped-files.ts';
import { TextField } from '../../ui/Field.tsx';
import { Card, Disclosure } from '../../ui/Layout.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';
import { ItemRow, RemoveRow } from './ItemRow.tsx';
import type { InUse } from './ModelGate.tsx';
import { verdictText } from './words.ts';

const SHOWN_AT_FIRST = 5;
const SHOWN_AT_A_TIME = 50;

export function MyAnswers({
  model,
  facts,
  answers,
  onOpen,
}: InUse & { answers: Answer[]; onOpen(answer: Answer): void }): ReactNode {
  const [shown, setShown] = useState(SHOWN_AT_FIRST);
  const [exporting, setExporting] = useState(false);
  const dropped = useForYou((state) => state.dropped);
  useEffect(() => {
    if (dropped) void importMyRatings(model.ref, dropped);
  }, [dropped, model]);
  const ratings = answers.filter((answer) => answer.kind === 'rated');
  const listed = answers.filter(({ kind }) => kind !== 'unseen').reverse();
  return (
    <Card
      title="My ratings"
      className="my-answers"
      description={
        ratings.length > 0
          ? `${countOf(ratings.length, 'rating')}, kept on this device.`
          : `Or bring your own: ${facts.itemKind === 'film' ? 'a Letterboxd or IMDb export, or ' : ''}a list of ${facts.scale ? 'titles and ratings' : `the ${facts.itemKind}s that you like`}.`
      }
    >
      <div className="row">
        <FileButton compact icon={Upload} onFiles={([file]) => importMyRatings(model.ref, named(file))}>
          Import
        </FileButton>
        <Button compact icon={Download} disabled={ratings.length === 0} onClick={() => setExporting(true)}>
          Export
        </Button>
        {answers.length > 0 && (
          <ConfirmButton
            compact
            variant="ghost"
            question="Start again?"
            consequence={`This removes ${countOf(answers.length, 'answer')} about these ${facts.itemKind}s. Undo brings them back until you leave the lab.`}
            confirmLabel="Remove them"
            onConfirm={() => forgetAnswers(answers)}
          >
            Start again
          </ConfirmButton>
        )}
      </div>
      <ImportStatus />
      {listed.length > 0 && (
        <ul className="item-list compact" aria-label="My ratings">
          {listed.slice(0, shown).map((answer) => (
            <ItemRow
              key={answer.key}
              item={answer}
              facts={facts}
              figure={<b>{verdictText(answer, facts.itemKind)}</b>}
              action={
                <RemoveRow label={`Remove ${answer.title}`} icon={Trash2} onRemove={() => forgetAnswers([answer])} />
              }
              onOpen={() => onOpen(answer)}
            />
          ))}
        </ul>
      )}
      {listed.length > shown && (
        <Button compact variant="ghost" onClick={() => setShown(shown + SHOWN_AT_A_TIME)}>
          Show more ({formatCount(listed.length - shown)})
        </Button>
      )}
      {exporting && <ExportDialog ratings={ratings} onClose={() => setExporting(false)} />}
    </Card>
  );
}

/** A file may be dropped far from here, so its outcome comes into view. */
function ImportStatus(): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  useEffect(
    () => useImportTask.subscribe(() => requestAnimationFrame(() => box.current?.scrollIntoView({ block: 'center' }))),
    [],
  );
  return (
    <div ref={box} className="import-status" role="status">
      <ImportReport />
    </div>
  );
}

function ImportReport(): ReactNode {
  const { progress, error, cancel } = useImportTask();
  const imported = useForYou((state) => state.imported);
  if (progress) return <ProgressBar progress={progress} onCancel={cancel} />;
  if (error) return <Callout tone="danger">{error}</Callout>;
  if (!imported) return null;
  const { answers, unmatched, rescaledFrom, source, name } = imported;
  return (
    <div className="stack tight">
      <Callout tone="good">
        Imported {countOf(answers.length, 'rating')} from {source === 'list' ? name : source}
        {rescaledFrom && `, converted from a scale of ${rescaledFrom.min} to ${rescaledFrom.max}`}.
      </Callout>
      {unmatched.length > 0 && (
        <Disclosure open={unmatched.length <= SHOWN_AT_FIRST} summary={`${formatCount(unmatched.length)} not matched`}>
          <DataTable
            caption="Rows that were not matched"
            maxHeight="16rem"
            rows={unmatched.slice(0, 5000)}
            columns={[
              { header: 'Line', numeric: true, cell: ({ line }) => line },
              { header: 'Title', cell: ({ text }) => text },
              { header: 'Why', cell: ({ cause }) => cause },
            ]}
          />
        </Disclosure>
      )}
    </div>
  );
}

function ExportDialog({ ratings, onClose }: { ratings: Rating[]; onClose(): void }): ReactNode {
  // Two people who keep the offered name must still be told apart in a class's dataset.
  const [offered] = useState(() => `guest-${Math.random().toString(36).slice(2, 7)}`);
  const [name, setName] = useState('');
  return (
    <Dialog title="Export my ratings" onClose={onClose}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          const person = name.trim() || offered;
          download(`ratings-${fileStem(person)}.csv`, ratingsAsCsv(person, ratings));
          onClose();
        }}
      >
        <TextField
          label="Your name in the file"
          placeholder={offered}
          help="Several people’s files, dropped together on the Data page, make a dataset."
          value={name}
          onChange={setName}
        />
        <Button type="submit" variant="primary" icon={Download}>
          Save {countOf(ratings.length, 'rating')} as CSV
        </Button>
      </form>
    </Dialog>
  );
}
