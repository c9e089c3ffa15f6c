import { Upload } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { notifyError } from '../../state/app/notices.ts';
import { openFiles } from '../../state/app/open-files.ts';
import { droppedFiles } from '../../ui/dropped-files.ts';

const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

/** Takes files dropped anywhere. A drop zone with its own use for them calls `preventDefault` on the drop. */
export function DropAnywhere(): ReactNode {
  const [dragging, setDragging] = useState(false);

  useEffect(() => {
    const listening = new AbortController();
    const on = (type: 'dragenter' | 'dragleave' | 'dragover' | 'drop', handle: (event: DragEvent) => void): void =>
      addEventListener(type, (event) => carriesFiles(event) && handle(event), { signal: listening.signal });
    // Entering a child fires before leaving its parent, so count them.
    let depth = 0;
    const setDepth = (next: number): void => {
      depth = Math.max(0, next);
      setDragging(depth > 0);
    };
    on('dragenter', () => setDepth(depth + 1));
    on('dragleave', () => setDepth(depth - 1));
    on('dragover', (event) => event.preventDefault());
    on('drop', (event) => {
      setDepth(0);
      if (event.defaultPrevented || !event.dataTransfer) return;
      event.preventDefault();
      droppedFiles(event.dataTransfer).then(openFiles, notifyError);
    });
    return () => listening.abort();
  }, []);

  if (!dragging) return null;
  return (
    <div className="shell-drop" aria-hidden>
      <span>
        <Upload /> Drop to open. Nothing leaves this device.
      </span>
    </div>
  );
}
