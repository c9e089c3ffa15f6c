import { Copy, Download, FolderOpen } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { messageOf } from '../../core/errors.ts';
import type { Experiment } from '../../core/experiment/experiment.ts';
import { listOf } from '../../core/format.ts';
import { DEFAULT_OUTPUT } from '../../spark/bundle.ts';
import { planJob, SPARK_APIS, type SparkApi } from '../../spark/job.ts';
import { exportOfLoaded } from '../../spark/loaded.ts';
import { API_LABELS, programName, writeProgram } from '../../spark/program/program.ts';
import { refusalOf } from '../../spark/support.ts';
import { openFiles } from '../../state/app/open-files.ts';
import { type LoadedDataset, useDataset } from '../../state/data/dataset.ts';
import { sparkBundle, useBundling } from '../../state/models/spark.ts';
import { Button, FileButton } from '../../ui/Button.tsx';
import { Callout } from '../../ui/Callout.tsx';
import { download } from '../../ui/download.ts';
import { named } from '../../ui/dropped-files.ts';
import { Segmented } from '../../ui/Field.tsx';
import { ProgressBar } from '../../ui/ProgressBar.tsx';
import './spark-export.css';

const API_OPTIONS = SPARK_APIS.map((value) => ({ value, label: API_LABELS[value] }));

function attempt<T>(work: () => T): { value: T; error?: undefined } | { error: string } {
  try {
    return { value: work() };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

export default function SparkExport({ asked, onDone }: { asked: Experiment; onDone(): void }): ReactNode {
  const dataset = useDataset((state) => state.current);
  const [accepted, setAccepted] = useState(false);
  const checked = attempt(() => refusalOf(asked));
  if (!dataset) return <Callout>Load some ratings on the Data page first. The program is written for them.</Callout>;
  if (checked.error !== undefined) return <Callout tone="danger">{checked.error}</Callout>;
  const refusal = checked.value;
  const offer = (
    <Button variant="primary" onClick={() => setAccepted(true)}>
      Export the nearest
    </Button>
  );
  return (
    <>
      {refusal && (
        <Callout
          tone={accepted ? 'info' : 'warning'}
          title={
            accepted
              ? 'This is the nearest that Spark can run, so its numbers will differ'
              : 'Spark cannot run these settings'
          }
          actions={!accepted && offer}
        >
          {refusal.reasons.map((reason) => (
            <Reason key={reason} text={reason} />
          ))}
        </Callout>
      )}
      {!refusal && <p className="muted">The same experiment in PySpark, with the same split and the same numbers.</p>}
      {(!refusal || accepted) && <Program experiment={refusal?.nearest ?? asked} dataset={dataset} onDone={onDone} />}
    </>
  );
}

/** A setting is named as on the command line, and must not break at its dashes. */
function Reason({ text }: { text: string }): ReactNode {
  const pieces = text.split(/(--[\w-]+(?: \w+)?)/);
  return (
    <p className="spark-reason">
      {pieces.map((piece) => (piece.startsWith('--') ? <code key={piece}>{piece}</code> : piece))}
    </p>
  );
}

function Program({
  experiment,
  dataset,
  onDone,
}: {
  experiment: Experiment;
  dataset: LoadedDataset;
  onDone(): void;
}): ReactNode {
  const [api, setApi] = useState<SparkApi>('dataframe');
  const [copied, setCopied] = useState<string | null>(null);
  const { progress, error, cancel } = useBundling();
  useEffect(() => cancel, [cancel]);
  const asRead = dataset.unfiltered ?? dataset;
  const { data, needs } = exportOfLoaded(experiment, asRead.summary, dataset.report);
  const program = attempt(() => writeProgram(planJob(experiment, data, { api, output: DEFAULT_OUTPUT })));
  if (program.error !== undefined) return <Callout tone="danger">{program.error}</Callout>;

  const save = async (): Promise<void> => {
    const zip = await sparkBundle(experiment, data, asRead.ref);
    if (zip) download('latent-lab-spark.zip', zip);
  };
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(program.value);
      setCopied('The code is copied.');
    } catch {
      setCopied('The browser would not copy. Select the code, or download it.');
    }
  };
  const openResult = (files: File[]): void => {
    onDone();
    void openFiles(files.map(named));
  };
  return (
    <>
      <ol className="spark-steps">
        <li>
          Download and unzip the programs and notebooks.{' '}
          {needs.length > 0 ? `Put ${listOf(needs)} beside them.` : 'The ratings come with them.'}
        </li>
        <li>
          With Java 17 or later, run <code>pip install pyspark numpy</code>, then{' '}
          <code>spark-submit {programName(api, 'py')}</code> in that folder.
        </li>
        <li>
          Drop the folder <code>{DEFAULT_OUTPUT}</code> on any page, to use its model
          {experiment.search && ' and see its trials'}.
        </li>
      </ol>
      <div className="row spread">
        <Segmented<SparkApi> label="Spark API" hideLabel value={api} options={API_OPTIONS} onChange={setApi} />
        <div className="row">
          <FileButton icon={FolderOpen} accept=".zip" onFiles={openResult}>
            Open a zipped result
          </FileButton>
          <Button icon={Copy} onClick={copy}>
            Copy the code
          </Button>
          <Button variant="primary" icon={Download} onClick={save}>
            Download
          </Button>
        </div>
      </div>
      {progress && <ProgressBar progress={progress} onCancel={cancel} />}
      {error && <Callout tone="danger">{error}</Callout>}
      <p className="small muted spark-status" role="status">
        {copied}
      </p>
      <Code name={programName(api, 'py')} text={program.value} />
    </>
  );
}

/** Headings and comments stand apart from the code, so that the steps can be followed by eye. */
function Code({ name, text }: { name: string; text: string }): ReactNode {
  let offset = 0;
  const pieces = text.split(/(^ *#.*\n)/m).map((piece) => {
    const key = `${offset}:${piece.length}`;
    offset += piece.length;
    if (piece.startsWith('# %%')) return <strong key={key}>{piece}</strong>;
    return /^ *#/.test(piece) ? <i key={key}>{piece}</i> : piece;
  });
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keyboard
    <section className="spark-code" aria-label={name} tabIndex={0}>
      <pre>{pieces}</pre>
    </section>
  );
}
