import { allItemIds } from '../data/ids.ts';
import { InputError } from '../errors.ts';
import { csvLine, shortFloat } from '../files/csv.ts';
import { rowOf } from './dense.ts';
import { readFactorisation, type SideName } from './factors/factor-model.ts';
import type { TrainedModel } from './model.ts';
import { MODELS } from './settings.ts';

/** The trained users or items. A score is the dot product of two rows' features, plus their biases if they have any. */
export interface FactorTable {
  ids: string[];
  features: Float32Array[];
  bias?: number[];
}

export const FACTOR_FORMATS = ['parquet', 'csv'] as const;
export type FactorFormat = (typeof FACTOR_FORMATS)[number];

export const hasFactorTables = ({ model }: TrainedModel): boolean =>
  'items.factors' in model.state().arrays && !model.settings.reduce?.startsWith('kmeans');

/** The mean rating is part of each user's bias, so that the two tables are all that a score needs. */
export function factorTables(trained: TrainedModel): Record<SideName, FactorTable> {
  const { model, data } = trained;
  if (!hasFactorTables(trained)) {
    throw new InputError(
      `The scores of this model (${MODELS[model.settings.model].label}) are not a product of user and item factors, so it has none to export. Train als, biased or implicit.`,
    );
  }
  const parts = readFactorisation(model.state());
  const tableOf = (side: SideName, ids: readonly string[], shift: number): FactorTable => {
    const { factors, known, biases } = parts[side];
    const rows = [...known.keys()].filter((row) => known[row]);
    return {
      ids: rows.map((row) => ids[row]),
      features: rows.map((row) => rowOf(factors, row)),
      ...(biases && { bias: rows.map((row) => Math.fround(biases[row] + shift)) }),
    };
  };
  return { users: tableOf('users', data.userIds, parts.mean), items: tableOf('items', allItemIds(data), 0) };
}

/** `users` and `items`, each as a file of that format. */
export async function factorFiles(
  trained: TrainedModel,
  format: FactorFormat,
): Promise<{ name: string; blob: Blob }[]> {
  const tables = factorTables(trained);
  const rank = tables.items.features[0]?.length ?? 0;
  const write = format === 'csv' ? (table: FactorTable) => asCsv(table, rank) : asParquet;
  return Promise.all(
    Object.entries(tables).map(async ([side, table]) => ({ name: `${side}.${format}`, blob: await write(table) })),
  );
}

const asCsv = ({ ids, features, bias }: FactorTable, rank: number): Blob =>
  new Blob([
    csvLine(['id', ...Array.from({ length: rank }, (_, at) => `f${at + 1}`), ...(bias ? ['bias'] : [])]),
    ...ids.map((id, row) => csvLine([id, ...[...features[row], ...(bias ? [bias[row]] : [])].map(shortFloat)])),
  ]);

async function asParquet({ ids, features, bias }: FactorTable): Promise<Blob> {
  const { parquetWriteBuffer } = await import('hyparquet-writer');
  const float = (name: string) => ({ name, type: 'FLOAT', repetition_type: 'REQUIRED' }) as const;
  const buffer = parquetWriteBuffer({
    columnData: [
      { name: 'id', data: ids },
      { name: 'features', data: features.map((row) => [...row]) },
      ...(bias ? [{ name: 'bias', data: bias }] : []),
    ],
    schema: [
      { name: 'root', num_children: bias ? 3 : 2 },
      { name: 'id', type: 'BYTE_ARRAY', converted_type: 'UTF8', repetition_type: 'REQUIRED' },
      { name: 'features', converted_type: 'LIST', repetition_type: 'REQUIRED', num_children: 1 },
      { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
      float('element'),
      ...(bias ? [float('bias')] : []),
    ],
  });
  return new Blob([buffer]);
}
