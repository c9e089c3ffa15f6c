import type { ReactNode } from 'react';
import type { ReadOptions } from '../../core/experiment/read-options.ts';
import type { DroppedFile } from '../../state/app/open-files.ts';
import { loadFiles } from '../../state/data/load.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { ReadForm } from './ReadForm.tsx';

export default function RetryDialog({
  files,
  read = {},
  onClose,
}: {
  files: readonly DroppedFile[];
  read?: ReadOptions;
  onClose(): void;
}): ReactNode {
  return (
    <Dialog title={`How to read ${files[0].name}`} wide onClose={onClose}>
      <p className="muted small">Fill in what you know. The rest is worked out from the file.</p>
      <ReadForm
        read={read}
        onApply={(read) => {
          onClose();
          void loadFiles(files, read);
        }}
      />
    </Dialog>
  );
}
