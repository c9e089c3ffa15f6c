import type { ReactNode } from 'react';

/** Submits only when every field holds something usable; otherwise the focus goes to the first that does not. */
export function Form({ onSubmit, children }: { onSubmit(): void; children: ReactNode }): ReactNode {
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        const invalid = event.currentTarget.querySelector<HTMLElement>('[aria-invalid="true"]');
        if (invalid) invalid.focus();
        else onSubmit();
      }}
    >
      {children}
    </form>
  );
}
