import { SlidersHorizontal } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { formatCount } from '../../core/format.ts';
import type { ModelFacts } from '../../core/recommend/facts.ts';
import type { ListOptions } from '../../core/recommend/list.ts';
import { changeOptions, clearFilters, useForYou } from '../../state/recommend/for-you.ts';
import { Button } from '../../ui/Button.tsx';
import { Checkbox, Field, Segmented, SelectField } from '../../ui/Field.tsx';
import { NumberField } from '../../ui/NumberField.tsx';
import type { InUse } from './ModelGate.tsx';
import { RuleControls } from './RuleControls.tsx';
import { rowWord } from './words.ts';

const MAX_LISTED = 100;
const ANY = '';

export const filterCount = ({
  genre,
  fromYear,
  toYear,
  minCount = 1,
  obscurity,
  only,
  exclude,
  where,
  seen,
}: ListOptions): number =>
  [genre, fromYear ?? toYear, minCount > 1, obscurity, only, exclude, where, seen].filter(Boolean).length;

const wholeFrom = (least: number, most: number) => (value: number) =>
  Number.isInteger(value) && value >= least && value <= most
    ? null
    : `Give a whole number from ${least} to ${formatCount(most)}.`;

export function ListControls({ model, facts, forUsers = false }: InUse & { forUsers?: boolean }): ReactNode {
  const options = useForYou((state) => state.options);
  const [open, setOpen] = useState(false);
  const { genre = ANY, obscurity = 0 } = options;
  const active = filterCount(options);
  return (
    <div className="stack tight">
      <div className="list-controls">
        {facts.genres.length > 0 && (
          <SelectField
            label="Genre"
            hideLabel
            value={genre}
            options={[{ value: ANY, label: 'Any genre' }, ...facts.genres.map((value) => ({ value, label: value }))]}
            onChange={(chosen) => changeOptions({ genre: chosen || undefined })}
          />
        )}
        <Field label="From familiar to obscure" hideLabel>
          {(control) => (
            <div className="fame muted">
              <span aria-hidden>Familiar</span>
              <input
                {...control}
                type="range"
                className="slider"
                min={-1}
                max={1}
                step={0.125}
                value={obscurity}
                aria-valuetext={
                  obscurity === 0
                    ? 'As the model ranks'
                    : `${Math.round(Math.abs(obscurity) * 100)}% towards ${obscurity < 0 ? 'familiar' : 'obscure'}`
                }
                onChange={({ target }) => changeOptions({ obscurity: target.valueAsNumber })}
              />
              <span aria-hidden>Obscure</span>
            </div>
          )}
        </Field>
        <Button icon={SlidersHorizontal} aria-expanded={open} onClick={() => setOpen(!open)}>
          Filters{active > 0 && ` (${active})`}
        </Button>
      </div>
      {open && (
        <MoreControls facts={facts} options={options}>
          <RuleControls {...{ model, facts, options, forUsers }} />
        </MoreControls>
      )}
    </div>
  );
}

function MoreControls({
  facts,
  options,
  children,
}: {
  facts: ModelFacts;
  options: ListOptions;
  children: ReactNode;
}): ReactNode {
  const showRaw = useForYou((state) => state.showRaw);
  const { years } = facts;
  const yearField = (label: string, name: 'fromYear' | 'toYear', end: number): ReactNode => (
    <NumberField
      label={label}
      value={options[name] ?? end}
      check={(year) => (Number.isInteger(year) && year >= 1000 && year <= 2999 ? null : 'Give a year, like 1995.')}
      onChange={(year) => changeOptions({ [name]: year === end ? undefined : year })}
    />
  );
  return (
    <div className="more-controls">
      {years && yearField('From year', 'fromYear', years.from)}
      {years && yearField('To year', 'toYear', years.to)}
      <NumberField
        label={`Minimum ${rowWord(facts)}s`}
        value={options.minCount ?? facts.minCount}
        check={wholeFrom(0, 1_000_000)}
        onChange={(minCount) => changeOptions({ minCount })}
      />
      <NumberField
        label="Length of list"
        value={options.top}
        check={wholeFrom(1, MAX_LISTED)}
        onChange={(top) => changeOptions({ top })}
      />
      {children}
      <div className="row spread">
        {facts.scale && (
          <Segmented
            label="Predictions beyond the scale"
            value={options.stars ?? 'clip'}
            options={[
              { value: 'clip', label: 'Clip' },
              { value: 'rescale', label: 'Rescale all' },
            ]}
            onChange={(stars) => changeOptions({ stars })}
          />
        )}
        <Checkbox
          label="Show raw values"
          checked={showRaw}
          onChange={(checked) => useForYou.setState({ showRaw: checked })}
        />
        <Button compact disabled={filterCount(options) === 0} onClick={clearFilters}>
          Clear filters
        </Button>
      </div>
    </div>
  );
}
