import { X } from 'lucide-react';
import { type ReactNode, useEffect, useId, useRef, useState } from 'react';
import { Button, type ButtonProps, IconButton } from './Button.tsx';
import { classes } from './classes.ts';

/** A modal dialog, open for as long as it is rendered. The browser traps the focus and handles Escape. */
export function Dialog({
  title,
  wide,
  onClose,
  children,
}: {
  title: string;
  wide?: boolean;
  onClose(): void;
  children: ReactNode;
}): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  const [opener] = useState(document.activeElement);
  useEffect(() => {
    dialog.current?.showModal();
    // A dialog that is removed rather than closed does not give the focus back.
    return () => void (opener instanceof HTMLElement && opener.focus());
  }, [opener]);
  return (
    <dialog
      ref={dialog}
      className={classes('dialog card', wide && 'wide')}
      aria-labelledby={id}
      onClose={(event) => event.target === dialog.current && onClose()}
    >
      <div className="stack">
        <div className="row spread">
          <h2 id={id}>{title}</h2>
          <IconButton label="Close" icon={X} compact onClick={onClose} />
        </div>
        {children}
      </div>
    </dialog>
  );
}

interface ConfirmProps extends ButtonProps {
  question: string;
  /** What will be lost. */
  consequence: ReactNode;
  confirmLabel: string;
  onConfirm(): void;
}

/** A button for what cannot be undone. */
export function ConfirmButton({ question, consequence, confirmLabel, onConfirm, ...button }: ConfirmProps): ReactNode {
  const [asking, setAsking] = useState(false);
  const confirm = (): void => {
    setAsking(false);
    onConfirm();
  };
  return (
    <>
      <Button {...button} onClick={() => setAsking(true)} />
      {asking && (
        <Dialog title={question} onClose={() => setAsking(false)}>
          <p>{consequence}</p>
          <div className="row">
            <Button variant="danger" onClick={confirm}>
              {confirmLabel}
            </Button>
            <Button onClick={() => setAsking(false)}>Keep it</Button>
          </div>
        </Dialog>
      )}
    </>
  );
}
