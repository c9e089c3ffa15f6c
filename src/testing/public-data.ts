import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

const folder = process.env.LATENT_DATA;

/** Tests on the public datasets are skipped without them: `describe.skipIf(!hasPublicData)`. */
export const hasPublicData = folder !== undefined && existsSync(folder);

export const publicData = (path: string): string => resolve(folder ?? '.', path);
