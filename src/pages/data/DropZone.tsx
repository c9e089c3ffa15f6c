import {
  ClipboardPaste,
  Film,
  FolderOpen,
  Globe,
  Grid3x3,
  History,
  ShoppingBasket,
  Sparkles,
  Upload,
} from 'lucide-react';
import { type ChangeEvent, lazy, type ReactNode, Suspense, useEffect, useRef, useState } from 'react';
import { rowNoun } from '../../core/data/row-noun.ts';
import { openFiles } from '../../state/app/open-files.ts';
import { switchDataset, useDataset } from '../../state/data/dataset.ts';
import { loadDataset } from '../../state/data/load.ts';
import { keyOf, useOwnDatasets } from '../../state/data/stored-datasets.ts';
import { Button } from '../../ui/Button.tsx';
import { named } from '../../ui/dropped-files.ts';
import { Card } from '../../ui/Layout.tsx';

const DIALOGS = {
  paste: lazy(() => import('./PasteDialog.tsx')),
  generator: lazy(() => import('./GeneratorDialog.tsx')),
  more: lazy(() => import('./MoreDataDialog.tsx')),
};

function openCells(text: string): void {
  void openFiles([{ name: 'Pasted cells', blob: new Blob([text]) }]);
}

function openChosen({ target }: ChangeEvent<HTMLInputElement>): void {
  const files = [...(target.files ?? [])].map(named);
  // Otherwise choosing the same file again fires no event.
  target.value = '';
  void openFiles(files);
}

function openPasted({ target, clipboardData }: ClipboardEvent): void {
  if (!clipboardData || (target instanceof Element && target.closest('textarea, dialog, input:not([type=file])')))
    return;
  // A spreadsheet copies a picture of the cells beside their text.
  const text = clipboardData.getData('text/plain');
  if (/[\r\n]/.test(text.trim()) && /\t|,|;|\d/.test(text)) openCells(text);
  else void openFiles([...clipboardData.files].map(named));
}

/** The shell takes the drop itself, wherever in the window it lands. */
export function DropZone(): ReactNode {
  const kind = useDataset((state) => state.current?.spec.source.kind);
  const [dialog, setDialog] = useState<keyof typeof DIALOGS | null>(null);
  const folder = useRef<HTMLInputElement>(null);
  useEffect(() => {
    document.addEventListener('paste', openPasted);
    return () => document.removeEventListener('paste', openPasted);
  }, []);
  // Made on demand, so that the page has just one file input.
  const chooseFolder = (): void => {
    const input = Object.assign(document.createElement('input'), { type: 'file', webkitdirectory: true });
    input.onchange = () => void openFiles([...(input.files ?? [])].map(named));
    folder.current = input;
    input.click();
  };
  const OpenDialog = dialog && DIALOGS[dialog];

  return (
    <Card className="data-sources no-print">
      <div className="data-drop">
        <label>
          <input type="file" multiple aria-label="Choose ratings files" onChange={openChosen} />
          <Upload aria-hidden />
          <strong>
            Drop ratings or orders here, or <span>choose files</span>
          </strong>
          <span className="small muted">
            CSV, Excel, Parquet, JSON or a zip, just as it is. Nothing leaves this device.
          </span>
        </label>
        <div className="row">
          <Button compact variant="ghost" icon={FolderOpen} onClick={chooseFolder}>
            Open a folder
          </Button>
          <Button compact variant="ghost" icon={ClipboardPaste} onClick={() => setDialog('paste')}>
            Paste cells
          </Button>
        </div>
      </div>
      <fieldset className="data-built-in">
        <legend className="visually-hidden">Other data</legend>
        <Button
          compact
          icon={Film}
          aria-current={kind === 'sample'}
          onClick={() => loadDataset({ source: { kind: 'sample' } })}
        >
          MovieLens sample
        </Button>
        <Button
          compact
          icon={ShoppingBasket}
          aria-current={kind === 'shop'}
          onClick={() => loadDataset({ source: { kind: 'shop' } })}
        >
          Simulated shop
        </Button>
        <Button
          compact
          icon={Grid3x3}
          aria-current={kind === 'tiny'}
          onClick={() => loadDataset({ source: { kind: 'tiny' } })}
        >
          Tiny matrix
        </Button>
        <Button compact icon={Sparkles} aria-current={kind === 'generated'} onClick={() => setDialog('generator')}>
          Generator
        </Button>
        <Button compact icon={Globe} onClick={() => setDialog('more')}>
          Larger datasets
        </Button>
      </fieldset>
      <Earlier />
      <Suspense>{OpenDialog && <OpenDialog onClose={() => setDialog(null)} onCells={openCells} />}</Suspense>
    </Card>
  );
}

const compactCount = new Intl.NumberFormat('en', { notation: 'compact' });

function Earlier(): ReactNode {
  const current = useDataset((state) => state.current);
  const others = useOwnDatasets().filter((dataset) => !current || keyOf(dataset) !== keyOf(current));
  if (others.length === 0) return null;
  return (
    <fieldset className="data-earlier">
      <legend className="small muted">Loaded before</legend>
      {others.map((dataset) => (
        <Button key={keyOf(dataset)} compact variant="ghost" icon={History} onClick={() => switchDataset(dataset)}>
          <span>{dataset.name}</span>
          <span className="muted numeric">
            {compactCount.format(dataset.summary.ratings)} {rowNoun(dataset.summary)}s
          </span>
        </Button>
      ))}
    </fieldset>
  );
}
