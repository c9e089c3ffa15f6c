import type { ReactNode } from 'react';
import { Page } from '../../ui/Layout.tsx';

export default function DataPage(): ReactNode {
  return <Page title="Data" />;
}
