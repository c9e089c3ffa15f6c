import { type ReactNode, useState } from 'react';
import { Button } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { Field } from '../../ui/Field.tsx';

const EXAMPLE = 'Name\tAlien\tAmélie\tUp\nAda\t5\t\t3\nBen\t4\t2\t';

export default function PasteDialog({ onClose, onCells }: { onClose(): void; onCells(text: string): void }): ReactNode {
  const [text, setText] = useState('');
  const read = (): void => {
    onClose();
    onCells(text);
  };
  return (
    <Dialog title="Paste cells" onClose={onClose}>
      <Field
        label="Cells from a spreadsheet"
        help="A matrix of people by items, or one rating on each line. Copy the headers too."
      >
        {(control) => (
          <textarea
            className="input data-cells"
            rows={9}
            wrap="off"
            spellCheck={false}
            placeholder={EXAMPLE}
            value={text}
            onChange={(event) => setText(event.target.value)}
            {...control}
          />
        )}
      </Field>
      <div className="row">
        <Button variant="primary" disabled={text.trim() === ''} onClick={read}>
          Read them
        </Button>
      </div>
    </Dialog>
  );
}
