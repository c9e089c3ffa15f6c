import { KeyRound, Trash2, Trophy } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { writeKeyFile } from '../../../lessons/challenge/key-file.ts';
import type { ChallengeKey } from '../../../lessons/class/records.ts';
import { notifyError } from '../../../state/app/notices.ts';
import { findAttachment } from '../../../state/learn/attachments.ts';
import { challengeKeys, deleteChallenge } from '../../../state/learn/challenge-keys.ts';
import { useRecords } from '../../../state/learn/records.ts';
import { Button } from '../../../ui/Button.tsx';
import { ConfirmButton, Dialog } from '../../../ui/Dialog.tsx';
import { download, fileStem } from '../../../ui/download.ts';
import { Card } from '../../../ui/Layout.tsx';
import { ChallengeForm } from './ChallengeForm.tsx';

async function saveKey(key: ChallengeKey): Promise<void> {
  download(`secret-${fileStem(key.challenge.title)}.latent-key`, await writeKeyFile(key, findAttachment));
}

export function Challenges(): ReactNode {
  const keys = challengeKeys(useRecords());
  const [making, setMaking] = useState(false);
  return (
    <Card
      title="Challenges"
      description="Split your own data and keep the test part. Students hand in lists or predictions, made in the lab or in any language, and you get a leaderboard."
    >
      {keys.map((key) => {
        const { id, title, task, heldOut } = key.challenge;
        return (
          <div key={id} className="learn-pick">
            <div>
              <strong>{title}</strong>
              <p className="muted small">
                Scores {task} on {heldOut}.
              </p>
            </div>
            <div className="row">
              <Button
                compact
                icon={KeyRound}
                aria-label={`Save the key of ${title}`}
                onClick={() => void saveKey(key).catch(notifyError)}
              >
                Save the key
              </Button>
              <ConfirmButton
                variant="ghost"
                compact
                icon={Trash2}
                aria-label={`Delete ${title}`}
                question="Delete this challenge?"
                consequence={`The test part of “${title}” will be deleted from this browser. Without its key file, no entry can be scored.`}
                confirmLabel="Delete it"
                onConfirm={() => void deleteChallenge(key.challenge)}
              />
            </div>
          </div>
        );
      })}
      {keys.length > 0 && (
        <p className="muted small">
          The test part is in this browser only. Save the key as a backup, or to mark elsewhere. Never give students the
          key, or your project file.
        </p>
      )}
      <div className="row">
        <Button icon={Trophy} onClick={() => setMaking(true)}>
          New challenge
        </Button>
      </div>
      {making && (
        <Dialog title="New challenge" onClose={() => setMaking(false)}>
          <ChallengeForm onDone={() => setMaking(false)} />
        </Dialog>
      )}
    </Card>
  );
}
