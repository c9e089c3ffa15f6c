import { MODELS } from '../../core/models/settings.ts';
import type { SparkApi, SparkJob } from '../job.ts';
import { baselineSection } from './baselines.ts';
import { biasSection, recommendSection, trainSection } from './model.ts';
import { NUMBER_SECTION, prepareSection } from './prepare.ts';
import { blocks, LINE_WIDTH, lines, type Section } from './python.ts';
import { readSection } from './read.ts';
import { listSection, saveSection } from './save.ts';
import { scoreSection } from './score.ts';
import { fitSection, searchSection } from './search.ts';
import { importsFor, sessionSection, settingsSection } from './setup.ts';
import { splitSection } from './split.ts';

export const API_LABELS: Record<SparkApi, string> = { dataframe: 'DataFrame', rdd: 'RDD' };

export const programName = (api: SparkApi, extension: 'py' | 'ipynb'): string => `als_${api}.${extension}`;

const sectionsOf = (job: SparkJob): Section[] =>
  [
    settingsSection(job),
    sessionSection(job),
    readSection(job),
    prepareSection(job),
    NUMBER_SECTION,
    splitSection(job),
    biasSection(job),
    trainSection(job),
    recommendSection(job),
    scoreSection(job),
    searchSection(job),
    fitSection(job),
    baselineSection(job),
    listSection(job),
    saveSection(job),
  ].filter((section) => section !== null);

const headingOf = ({ settings, api }: SparkJob): string =>
  `${MODELS[settings.model].label}, in Apache Spark's ${API_LABELS[api]} API`;

const NEEDS =
  'Exported from Latent Lab, whose numbers it repeats. It needs Java 17 or later, PySpark 4.0 or later and numpy.';

const comment = (text: string): string =>
  text.replaceAll('\n', ' ').replace(new RegExp(`(.{1,${LINE_WIDTH - 2}})(?: |$)`, 'g'), '# $1\n');

export function writeProgram(job: SparkJob): string {
  const sections = sectionsOf(job);
  const usage = `Run it with: spark-submit ${programName(job.api, 'py')}`;
  const docstring = lines(`"""${headingOf(job)}.`, '', NEEDS, usage, '"""');
  const steps = sections.map(({ title, about, code }) => `# %% ${title}\n${comment(about)}${code}`);
  return `${docstring}\n\n${importsFor(job, sections)}\n\n${blocks(...steps)}\n`;
}

/** The same code as the program, in nbformat 4. */
export function writeNotebook(job: SparkJob): string {
  const sections = sectionsOf(job);
  const source = (text: string): string[] => text.split(/(?<=\n)/);
  const prose = (text: string): object => ({ cell_type: 'markdown', metadata: {}, source: source(text) });
  const code = (text: string): object => ({
    cell_type: 'code',
    execution_count: null,
    metadata: {},
    outputs: [],
    source: source(text),
  });
  const cells = [
    prose(lines(`# ${headingOf(job)}`, '', NEEDS)),
    code(importsFor(job, sections)),
    ...sections.flatMap((section) => [prose(lines(`## ${section.title}`, '', section.about)), code(section.code)]),
  ];
  const notebook = {
    cells: cells.map((cell, index) => ({ id: `cell-${index}`, ...cell })),
    metadata: {
      kernelspec: { display_name: 'Python 3', language: 'python', name: 'python3' },
      language_info: { name: 'python' },
    },
    nbformat: 4,
    nbformat_minor: 5,
  };
  return `${JSON.stringify(notebook, null, 1)}\n`;
}
