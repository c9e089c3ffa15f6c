import type { LucideIcon } from 'lucide-react';
import { type ComponentProps, type ReactNode, useRef } from 'react';
import { classes } from './classes.ts';

interface Look {
  variant?: 'primary' | 'ghost' | 'danger';
  compact?: boolean;
  icon?: LucideIcon;
}

export type ButtonProps = Look & ComponentProps<'button'>;

export function Button({ variant, compact, icon: Icon, className, children, ...rest }: ButtonProps): ReactNode {
  return (
    <button type="button" className={classes('button', variant, compact && 'compact', className)} {...rest}>
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

export function IconButton({
  label,
  className,
  ...rest
}: ButtonProps & { label: string; icon: LucideIcon }): ReactNode {
  return (
    <Button variant="ghost" className={classes('icon-only', className)} aria-label={label} title={label} {...rest} />
  );
}

export function LinkButton({
  variant,
  compact,
  icon: Icon,
  className,
  children,
  ...rest
}: Look & ComponentProps<'a'>): ReactNode {
  return (
    <a className={classes('button', variant, compact && 'compact', className)} {...rest}>
      {Icon && <Icon aria-hidden />}
      {children}
    </a>
  );
}

interface FileButtonProps extends ButtonProps {
  accept?: string;
  multiple?: boolean;
  onFiles(files: File[]): void;
}

export function FileButton({ accept, multiple, onFiles, ...rest }: FileButtonProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...rest} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        hidden
        accept={accept}
        multiple={multiple}
        onChange={({ target }) => {
          const files = [...(target.files ?? [])];
          // Otherwise choosing the same file again fires no event.
          target.value = '';
          if (files.length > 0) onFiles(files);
        }}
      />
    </>
  );
}
