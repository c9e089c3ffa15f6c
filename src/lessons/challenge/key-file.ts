import { parseWith } from '../../core/experiment/validate.ts';
import { readContainer, verifyContainer, writeContainer } from '../../core/files/container.ts';
import type { FileFormat } from '../../core/files/format.ts';
import { attachmentSections, readAttachments } from '../class/class-file.ts';
import type { Attachment, ChallengeKey } from '../class/records.ts';
import { challengeFiles, challengeSchema } from './challenge.ts';

export const KEY_FORMAT: FileFormat = { name: 'latent-lab/challenge-key', version: 1 };

/** All that is needed to score a challenge on another computer, the test part included. */
export const writeKeyFile = async (
  { challenge, test }: ChallengeKey,
  find: (id: string) => Attachment | undefined,
): Promise<Blob> =>
  writeContainer(KEY_FORMAT, challenge, { ...(await attachmentSections(challengeFiles(challenge), find)), test });

export async function readKeyFile(blob: Blob): Promise<{ key: ChallengeKey; attachments: Map<string, Attachment> }> {
  const file = await readContainer(blob, KEY_FORMAT);
  const challenge = parseWith(challengeSchema, file.meta, 'this challenge key');
  const test = new Blob([await file.blob('test').arrayBuffer()]);
  await verifyContainer(test, 'challenge-key');
  return {
    key: { challenge, test },
    attachments: await readAttachments(file, challengeFiles(challenge), 'challenge-key'),
  };
}
