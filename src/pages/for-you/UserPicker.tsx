import { Shuffle } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ModelRef } from '../../core/models/model.ts';
import { notifyError } from '../../state/app/notices.ts';
import { recommender } from '../../state/recommend/recommender.ts';
import { Button } from '../../ui/Button.tsx';
import { TextField } from '../../ui/Field.tsx';

interface PickerProps {
  model: ModelRef;
  id: string;
  placeholder?: string;
  error?: string;
  onChange(id: string): void;
}

export function UserPicker({ model, id, placeholder, error, onChange }: PickerProps): ReactNode {
  return (
    <div className="user-picker">
      <TextField label="User id" value={id} placeholder={placeholder} error={error} onChange={onChange} />
      <Button icon={Shuffle} onClick={() => recommender.call('randomUser', { model }).then(onChange, notifyError)}>
        Anyone
      </Button>
    </div>
  );
}
