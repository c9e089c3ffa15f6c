import { Upload, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { messageOf } from '../../core/errors.ts';
import { countOf, listOf } from '../../core/format.ts';
import type { ListOptions } from '../../core/recommend/list.ts';
import { notify, notifyError } from '../../state/app/notices.ts';
import { changeOptions } from '../../state/recommend/for-you.ts';
import { recommender } from '../../state/recommend/recommender.ts';
import { Button, FileButton } from '../../ui/Button.tsx';
import { Checkbox, TextField } from '../../ui/Field.tsx';
import type { InUse } from './ModelGate.tsx';

type RuleProps = InUse & { options: ListOptions };

/** The rules that a shop puts on its lists. */
export function RuleControls({ forUsers, ...props }: RuleProps & { forUsers: boolean }): ReactNode {
  const { facts, options } = props;
  return (
    <>
      {facts.columns.length > 0 && <ConditionField {...props} />}
      <div className="row">
        <IdList {...props} rule="only" label="Only these" />
        <IdList {...props} rule="exclude" label="Never these" />
        <span className="field-help">Each takes a file with one id on each line.</span>
      </div>
      <div className="row">
        <Checkbox
          label="Allow repeats"
          help="A list may hold what its user already has."
          checked={options.seen === 'allow'}
          onChange={(allow) => changeOptions({ seen: allow ? 'allow' : undefined })}
        />
        {forUsers && (
          <Checkbox
            label="Popular list for an unknown user"
            checked={options.unknown === 'popular'}
            onChange={(popular) => changeOptions({ unknown: popular ? 'popular' : undefined })}
          />
        )}
      </div>
    </>
  );
}

/** What is half typed is not called wrong until the field is left. */
function ConditionField({ model, facts, options }: RuleProps): ReactNode {
  const [draft, setDraft] = useState<{ text: string; problem?: string } | null>(null);
  const apply = async (): Promise<void> => {
    if (!draft) return;
    const where = draft.text.split(';').filter((text) => text.trim() !== '');
    try {
      await recommender.call('checkConditions', { model: model.ref, where });
      changeOptions({ where: where.length > 0 ? where : undefined });
      setDraft(null);
    } catch (error) {
      setDraft({ ...draft, problem: messageOf(error) });
    }
  };
  return (
    <div className="whole-row">
      <TextField
        label="Condition"
        help={`Like stock>0; category=Toys. The catalogue has ${listOf(facts.columns.slice(0, 12))}.`}
        spellCheck={false}
        value={draft?.text ?? options.where?.join(';') ?? ''}
        error={draft?.problem}
        onChange={(text) => setDraft({ text })}
        onBlur={apply}
        onKeyDown={({ key }) => key === 'Enter' && apply()}
      />
    </div>
  );
}

function IdList({
  model,
  facts,
  options,
  rule,
  label,
}: RuleProps & { rule: 'only' | 'exclude'; label: string }): ReactNode {
  const chosen = options[rule];
  const read = async ([file]: File[]): Promise<void> => {
    const { items, unknown } = await recommender.call('itemsIn', {
      model: model.ref,
      file: { name: file.name, blob: file },
    });
    changeOptions({ [rule]: items });
    if (unknown.length === 0) return;
    notify({
      tone: 'warning',
      text: `The model lacks ${countOf(unknown.length, 'id')} of ${file.name}, such as "${unknown[0].slice(0, 80)}".`,
    });
  };
  return chosen ? (
    <Button compact icon={X} title="Remove this rule" onClick={() => changeOptions({ [rule]: undefined })}>
      {label}: {countOf([...chosen].length, facts.itemKind)}
    </Button>
  ) : (
    <FileButton compact icon={Upload} onFiles={(files) => read(files).catch(notifyError)}>
      {label}…
    </FileButton>
  );
}
