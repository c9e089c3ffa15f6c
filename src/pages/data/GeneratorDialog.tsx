import { type ReactNode, useState } from 'react';
import type { GeneratedSource } from '../../core/data/generate.ts';
import { formatCount } from '../../core/format.ts';
import { useDataset } from '../../state/data/dataset.ts';
import { loadDataset } from '../../state/data/load.ts';
import { Button } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { NumberField } from '../../ui/NumberField.tsx';
import { Form } from './Form.tsx';
import { isPercent, isSeed, toPercent, toShare, wholeFrom } from './number-checks.ts';

const START: GeneratedSource = {
  kind: 'generated',
  users: 1000,
  items: 500,
  rank: 5,
  noise: 0.3,
  density: 0.1,
  mean: 0,
  seed: 1,
};

export default function GeneratorDialog({ onClose }: { onClose(): void }): ReactNode {
  const present = useDataset((state) => state.current?.spec.source);
  const [source, setSource] = useState(present?.kind === 'generated' ? present : START);
  const bind = (name: Exclude<keyof GeneratedSource, 'kind'>): { value: number; onChange(value: number): void } => ({
    value: source[name],
    onChange: (value) => setSource({ ...source, [name]: value }),
  });
  const generate = (): void => {
    onClose();
    void loadDataset({ source });
  };
  return (
    <Dialog title="Generate ratings" onClose={onClose}>
      <p className="muted small">
        Ratings made from hidden factors and noise. You know the truth, so you can see whether tuning finds it.
      </p>
      <Form onSubmit={generate}>
        <div className="data-fields">
          <NumberField label="Users" check={wholeFrom(2, 1e6)} {...bind('users')} />
          <NumberField label="Items" check={wholeFrom(2, 1e6)} {...bind('items')} />
          <NumberField
            label="True rank"
            help="The number of hidden factors."
            check={wholeFrom(1, 200)}
            {...bind('rank')}
          />
          <NumberField
            label="Noise"
            help="The best RMSE possible."
            check={(value) => (value < 0 ? 'Give 0 or more.' : null)}
            {...bind('noise')}
          />
          <NumberField
            label="Pairs rated (%)"
            check={isPercent}
            value={toPercent(source.density)}
            onChange={(percent) => setSource({ ...source, density: toShare(percent) })}
          />
          <NumberField label="Mean" help="Any but 0 adds one to the rank." {...bind('mean')} />
          <NumberField label="Seed" check={isSeed} {...bind('seed')} />
        </div>
        <div className="row">
          <Button type="submit" variant="primary">
            Generate
          </Button>
          <span className="small muted">
            About {formatCount(Math.round(source.users * source.items * source.density))} ratings
          </span>
        </div>
      </Form>
    </Dialog>
  );
}
