import type { ReactNode } from 'react';
import { Callout } from '../../ui/Callout.tsx';
import { Page } from '../../ui/Layout.tsx';

export function Unsupported(): ReactNode {
  return (
    <main className="shell-main">
      <Page title="Latent Lab cannot run in this browser">
        <Callout tone="danger" title="It needs WebAssembly SIMD, which this browser lacks or has switched off">
          Open this page in a current Chrome, Edge, Firefox or Safari. If yours is current, a strict security setting
          (such as Lockdown Mode) may have turned WebAssembly off: allow it for this site.
        </Callout>
      </Page>
    </main>
  );
}
