import type { ReactNode } from 'react';
import { Page } from '../../ui/Layout.tsx';

export default function TrainPage(): ReactNode {
  return <Page title="Train" />;
}
