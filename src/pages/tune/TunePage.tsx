import type { ReactNode } from 'react';
import { Page } from '../../ui/Layout.tsx';

export default function TunePage(): ReactNode {
  return <Page title="Tune" />;
}
