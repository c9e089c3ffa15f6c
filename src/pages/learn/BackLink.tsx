import { ArrowLeft } from 'lucide-react';
import type { ReactNode } from 'react';

export function BackLink({ href, children }: { href: string; children: ReactNode }): ReactNode {
  return (
    <a className="learn-back no-print" href={href}>
      <ArrowLeft aria-hidden />
      {children}
    </a>
  );
}
