import { ChevronDown, type LucideIcon } from 'lucide-react';
import { type ReactNode, useEffect, useId, useRef, useState } from 'react';
import { Button } from './Button.tsx';

/** A button that shows a short list of buttons. They stay mounted, since a file input must outlive the list. */
export function Menu({ label, icon, children }: { label: string; icon: LucideIcon; children: ReactNode }): ReactNode {
  const id = useId();
  const menu = useRef<HTMLDivElement>(null);
  const opener = useRef<HTMLButtonElement>(null);
  const [open, setOpen] = useState(false);

  useEffect(() => {
    if (!open) return;
    const listening = new AbortController();
    const options = { signal: listening.signal };
    const close = (): void => {
      setOpen(false);
      opener.current?.focus();
    };
    const leave = ({ target }: Event): void => void (menu.current?.contains(target as Node) || setOpen(false));
    addEventListener('pointerdown', leave, options);
    addEventListener('focusin', leave, options);
    addEventListener('keydown', ({ key }) => key === 'Escape' && close(), options);
    // Before the item's own handler, so that a dialog which it opens gives the focus back to the opener.
    document.getElementById(id)?.addEventListener('click', close, options);
    return () => listening.abort();
  }, [open, id]);

  return (
    <div ref={menu} className="menu">
      <Button ref={opener} compact icon={icon} aria-expanded={open} aria-controls={id} onClick={() => setOpen(!open)}>
        {label}
        <ChevronDown aria-hidden />
      </Button>
      <div id={id} className="menu-items" hidden={!open}>
        {children}
      </div>
    </div>
  );
}
