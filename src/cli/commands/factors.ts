import { type Command, Option } from 'commander';
import { listOf } from '../../core/format.ts';
import { FACTOR_FORMATS, type FactorFormat, factorFiles } from '../../core/models/export-factors.ts';
import { loadModel } from '../io/files.ts';
import { writeFolder } from '../io/folder.ts';
import { print, printJson } from '../io/output.ts';
import { jsonOption } from '../options/common.ts';

export function addFactors(program: Command): void {
  program
    .command('factors')
    .description('write the users’ and the items’ factors, with their ids')
    .argument('<model>', 'a file from train --out')
    .requiredOption('--to <folder>', 'where to write users and items')
    .addOption(new Option('--format <format>', 'the kind of file').choices(FACTOR_FORMATS).default('parquet'))
    .addOption(jsonOption())
    .action(async (path: string, { to, format, json }: { to: string; format: FactorFormat; json?: boolean }) => {
      const files = await writeFolder(to, await factorFiles(await loadModel(path), format), [path]);
      await (json ? printJson({ files }) : print(`Wrote ${listOf(files)}.`));
    });
}
