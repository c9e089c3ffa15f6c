import type { ReactNode } from 'react';
import { useQuestion } from '../../state/app/question.ts';
import { Button } from '../../ui/Button.tsx';
import { Dialog } from '../../ui/Dialog.tsx';

export function QuestionDialog(): ReactNode {
  const question = useQuestion();
  if (!question) return null;
  const { title, text, choices, reply } = question;
  return (
    <Dialog title={title} onClose={() => reply(null)}>
      <p>{text}</p>
      <div className="row">
        {choices.map(({ answer, label }, at) => (
          <Button key={answer} variant={at === 0 ? 'primary' : undefined} onClick={() => reply(answer)}>
            {label}
          </Button>
        ))}
        <Button variant="ghost" onClick={() => reply(null)}>
          Cancel
        </Button>
      </div>
    </Dialog>
  );
}
