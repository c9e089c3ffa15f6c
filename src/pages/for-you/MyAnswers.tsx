import { Download, Trash2, Undo2, Upload } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { countOf, formatCount } from '../../core/format.ts';
import { type Answer, type Rating, ratingsAsCsv } from '../../core/recommend/answers.ts';
import { importMyRatings, useImport } from '../../state/recommend/import-ratings.ts';
import { forgetAnswers } from '../../state/recommend/my-ratings.ts';
import { onChange } from '../../state/storage/changes.ts';
import { listUndoSteps, UNDO_DAYS, undo } from '../../state/storage/undo.ts';
import { Button, FileButton } from '../../ui/Button.tsx';
import { ConfirmButton, Dialog } from '../../ui/Dialog.tsx';
import { download, fileStem } from '../../ui/download.ts';
import { named } from '../../ui/dropped-files.ts';
import { TextField } from '../../ui/Field.tsx';
import { Card, Disclosure } from '../../ui/Layout.tsx';
import { ImportStatus } from './ImportStatus.tsx';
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
  const dropped = useImport((state) => state.dropped);
  useEffect(() => {
    if (dropped) void importMyRatings(model.ref, dropped);
  }, [dropped, model]);
  const ratings = answers.filter((answer) => answer.kind === 'rated');
  const given = answers.filter(({ kind }) => kind !== 'saved');
  const listed = given.filter(({ kind }) => kind !== 'unseen').reverse();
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
        {given.length > 0 && (
          <ConfirmButton
            compact
            variant="ghost"
            question="Start again?"
            consequence={`This removes ${countOf(given.length, 'answer')} about these ${facts.itemKind}s. You can bring them back for ${UNDO_DAYS} days.`}
            confirmLabel="Remove them"
            onConfirm={() => forgetAnswers(given)}
          >
            Start again
          </ConfirmButton>
        )}
      </div>
      <ImportStatus facts={facts} />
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
      <EarlierChanges catalogueId={facts.catalogueId} />
      {exporting && <ExportDialog ratings={ratings} onClose={() => setExporting(false)} />}
    </Card>
  );
}

/** The stored steps for these items, which outlive a reload. "Your work" lists them too. */
function EarlierChanges({ catalogueId }: { catalogueId: string }): ReactNode {
  const [steps, setSteps] = useState<Awaited<ReturnType<typeof listUndoSteps>>>([]);
  useEffect(() => {
    const read = (): void => void listUndoSteps(catalogueId).then(setSteps);
    read();
    return onChange('undo', read);
  }, [catalogueId]);
  if (steps.length === 0) return null;
  return (
    <Disclosure summary={`Undo an earlier change (${formatCount(steps.length)})`}>
      <ul className="choice-rows" aria-label="Earlier changes">
        {steps.slice(0, SHOWN_AT_A_TIME).map(({ key, value: { label } }) => (
          <li key={key}>
            <span>{label}</span>
            <Button compact icon={Undo2} aria-label={`Undo: ${label}`} onClick={() => undo(key)}>
              Undo
            </Button>
          </li>
        ))}
      </ul>
    </Disclosure>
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
