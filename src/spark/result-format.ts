import type { FileFormat } from '../core/files/format.ts';

export const RESULT_FORMAT: FileFormat = { name: 'latent-lab/spark-result', version: 1 };

const FACTORS = /itemFactors\/part-/;
/** A zip lists its entries at its end. This is room for thousands. */
const ZIP_LIST_BYTES = 1 << 20;

/** Whether dropped files are a job's output or a model that Spark saved, loose or zipped. */
export async function isSparkOutput(files: readonly { name: string; blob: Blob }[]): Promise<boolean> {
  if (files.some(({ name }) => FACTORS.test(name))) return true;
  const [{ name, blob }] = files;
  return files.length === 1 && /\.zip$/i.test(name) && FACTORS.test(await blob.slice(-ZIP_LIST_BYTES).text());
}
