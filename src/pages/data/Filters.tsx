import { type ReactNode, useState } from 'react';
import { rowNoun } from '../../core/data/row-noun.ts';
import type { PrepareOptions } from '../../core/experiment/data-spec.ts';
import type { LoadedDataset } from '../../state/data/dataset.ts';
import { loadDataset } from '../../state/data/load.ts';
import { Button } from '../../ui/Button.tsx';
import { SelectField } from '../../ui/Field.tsx';
import { Card } from '../../ui/Layout.tsx';
import { NumberField } from '../../ui/NumberField.tsx';
import { Form } from './Form.tsx';
import { isPercent, isSeed, toPercent, toShare, wholeFrom } from './number-checks.ts';

/** Leaves out what would change nothing, so that no filter at all is undefined. */
function inForce({
  binary,
  subsample,
  minUserRatings = 1,
  minItemRatings = 1,
}: PrepareOptions): PrepareOptions | undefined {
  const options = {
    ...(binary && { binary }),
    ...(subsample && subsample.share < 1 && { subsample }),
    ...(minUserRatings > 1 && { minUserRatings }),
    ...(minItemRatings > 1 && { minItemRatings }),
  };
  return Object.keys(options).length > 0 ? options : undefined;
}

export default function Filters({ dataset }: { dataset: LoadedDataset }): ReactNode {
  const { spec } = dataset;
  const { itemKind, feedback, scale } = (dataset.unfiltered ?? dataset).summary;
  const [draft, setDraft] = useState(spec.prepare ?? {});
  const { binary, subsample = { share: 1, seed: 0 }, minUserRatings = 1, minItemRatings = 1 } = draft;
  const change = (changes: PrepareOptions): void => setDraft({ ...draft, ...changes });
  const apply = (prepare: PrepareOptions | undefined): void => void loadDataset({ ...spec, prepare });

  const explicit = feedback === 'explicit';
  const liked = explicit ? Math.min(scale.max, Math.ceil(scale.min + 0.75 * (scale.max - scale.min))) : 2;
  const binaries = { kept: undefined, any: {}, high: { min: liked } };
  return (
    <Card
      title="Filters"
      className="no-print"
      description="Thin the data, or keep only whether something was used. What was read is kept, so you can always go back."
    >
      <Form onSubmit={() => apply(inForce(draft))}>
        <div className="data-fields">
          <NumberField
            label={`Fewest ${rowNoun({ feedback })}s per user`}
            check={wholeFrom(1, 1e9)}
            value={minUserRatings}
            onChange={(least) => change({ minUserRatings: least })}
          />
          <NumberField
            label={`Fewest ${rowNoun({ feedback })}s per ${itemKind}`}
            check={wholeFrom(1, 1e9)}
            value={minItemRatings}
            onChange={(least) => change({ minItemRatings: least })}
          />
          <NumberField
            label="Users to keep (%)"
            check={isPercent}
            value={toPercent(subsample.share)}
            onChange={(percent) => change({ subsample: { ...subsample, share: toShare(percent) } })}
          />
          {subsample.share < 1 && (
            <NumberField
              label="Subsample seed"
              check={isSeed}
              value={subsample.seed}
              onChange={(seed) => change({ subsample: { ...subsample, seed } })}
            />
          )}
          <SelectField
            label="Values"
            value={!binary ? 'kept' : binary.min === undefined ? 'any' : 'high'}
            options={[
              { value: 'kept', label: 'As they are' },
              { value: 'any', label: `${itemKind === 'film' ? 'Watched' : 'Used'}: all become 1` },
              { value: 'high', label: 'Liked: high ones become 1' },
            ]}
            onChange={(choice) => change({ binary: binaries[choice] })}
          />
          {binary?.min !== undefined && (
            <NumberField
              label="Liked means at least"
              value={binary.min}
              onChange={(min) => change({ binary: { min } })}
            />
          )}
        </div>
        <div className="row">
          <Button type="submit">Apply filters</Button>
          {spec.prepare && (
            <Button variant="ghost" onClick={() => apply(undefined)}>
              Remove filters
            </Button>
          )}
        </div>
      </Form>
    </Card>
  );
}
