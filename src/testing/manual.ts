import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { CLI_PATH } from './cli.ts';

export const blocksOf = (page: string, language: string): string[] =>
  [...readFileSync(page, 'utf8').matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, 'gs'))].map(
    ([, block]) => block,
  );

/** Runs a page's shell examples in order, as they stand, and gives what they printed. */
export async function runExamples(page: string, cwd: string): Promise<string> {
  const script = `set -e\nlatent-lab() { "${process.execPath}" "${CLI_PATH}" "$@"; }\n${blocksOf(page, 'sh').join('')}`;
  return (await promisify(execFile)('bash', ['-c', script], { cwd })).stdout;
}
