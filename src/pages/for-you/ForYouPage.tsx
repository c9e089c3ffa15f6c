import type { ReactNode } from 'react';
import { navigate, useRoute } from '../../state/app/route.ts';
import { Segmented } from '../../ui/Field.tsx';
import { Page } from '../../ui/Layout.tsx';
import { AnyUser } from './AnyUser.tsx';
import { ModelChoice, ModelGate } from './ModelGate.tsx';
import { MyList } from './MyList.tsx';
import './for-you.css';

export default function ForYouPage(): ReactNode {
  const view = useRoute(({ path }) => (path === 'user' ? 'user' : 'me'));
  const actions = (
    <>
      <ModelChoice />
      <Segmented
        label="Whose list"
        hideLabel
        value={view}
        options={[
          { value: 'me', label: 'My list' },
          { value: 'user', label: 'Any user' },
        ]}
        onChange={(chosen) => navigate('for-you', { path: chosen === 'user' ? chosen : '' })}
      />
    </>
  );
  return (
    <Page
      title="For you"
      className="for-you"
      description={
        view === 'me'
          ? 'Rate ten that you know. The list changes with every answer, and says why.'
          : 'What one user loved, beside what the model would offer them.'
      }
      actions={actions}
    >
      <ModelGate>{(inUse) => (view === 'me' ? <MyList {...inUse} /> : <AnyUser {...inUse} />)}</ModelGate>
    </Page>
  );
}
