import { Undo2, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { countOf } from '../../core/format.ts';
import type { ModelFacts } from '../../core/recommend/facts.ts';
import { shortTitle } from '../../core/recommend/titles.ts';
import { lastStep, type Step, undoStep, useMyRatings } from '../../state/recommend/my-ratings.ts';
import { Button, IconButton } from '../../ui/Button.tsx';

/** What has left the page by that step; undefined if nothing has. */
function lossIn({ changes }: Step, { itemKind }: ModelFacts): string | undefined {
  const [{ before, after }] = changes;
  if (after) return after.kind === 'dismissed' ? `${shortTitle(after.title, itemKind)} is hidden.` : undefined;
  return changes.length === 1 && before
    ? `${shortTitle(before.title, itemKind)} is removed.`
    : `${countOf(changes.length, 'answer')} are removed.`;
}

/** Stays in view after something is hidden or removed, when the card's own Undo may be a long scroll away. */
export function UndoBar({ facts }: { facts: ModelFacts }): ReactNode {
  const step = useMyRatings(lastStep);
  const latest = useMyRatings(({ history }) => history.at(-1));
  // A step that comes to the top again, once a later one is undone, is no news.
  const [closed, setClosed] = useState(() => new Set(useMyRatings.getState().history));
  const close = (): void => setClosed(new Set(useMyRatings.getState().history));
  const loss = step && step === latest && !closed.has(step) ? lossIn(step, facts) : undefined;
  return (
    <div className="undo-bar" role="status">
      {loss && (
        <>
          <span>{loss}</span>
          <Button
            compact
            icon={Undo2}
            onClick={() => {
              close();
              void undoStep(step);
            }}
          >
            {step?.changes.length === 1 ? 'Bring it back' : 'Bring them back'}
          </Button>
          <IconButton label="Close" icon={X} compact onClick={close} />
        </>
      )}
    </div>
  );
}
