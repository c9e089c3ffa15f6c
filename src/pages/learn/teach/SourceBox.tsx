import type { ReactNode, Ref } from 'react';

interface SourceProps {
  ref: Ref<HTMLTextAreaElement>;
  text: string;
  /** The lines that hold a mistake, from 1. */
  faulty: number[];
  onChange(text: string): void;
}

/** Past this many lines, the rest of the text is numbered as one, so that a huge paste cannot stall the page. */
const MAX_NUMBERED = 3000;

/** A text box with line numbers. An unseen copy of the text lies under it and wraps alike, which places the numbers. */
export function SourceBox({ ref, text, faulty, onChange }: SourceProps): ReactNode {
  const lines = text.split('\n');
  if (lines.length > MAX_NUMBERED) lines.push(lines.splice(MAX_NUMBERED).join('\n'));
  return (
    <div className="source">
      <div className="source-sheet">
        <div className="source-lines" aria-hidden>
          {lines.map((line, at) => (
            <div key={at} data-faulty={faulty.includes(at + 1) || undefined}>
              <span>{line || ' '}</span>
            </div>
          ))}
        </div>
        <textarea
          ref={ref}
          aria-label="The lesson’s Markdown"
          spellCheck={false}
          autoCapitalize="off"
          value={text}
          onChange={({ target }) => onChange(target.value)}
        />
      </div>
    </div>
  );
}

export function goToLine(box: HTMLTextAreaElement | null, line: number): void {
  if (!box) return;
  const lines = box.value.split('\n');
  const start = lines.slice(0, line - 1).reduce((sum, before) => sum + before.length + 1, 0);
  box.focus({ preventScroll: true });
  box.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  box.previousElementSibling?.children[line - 1]?.scrollIntoView({ block: 'nearest' });
}
