import { insertBracket } from '@codemirror/autocomplete';
import { indentMore, redo, undo } from '@codemirror/commands';
import { EditorState, type Extension, Transaction } from '@codemirror/state';
import { type Command, EditorView } from '@codemirror/view';
import { IndentIncrease, Redo2, Undo2 } from 'lucide-react';
import {
  type ReactNode,
  type RefObject,
  useEffect,
  useEffectEvent,
  useId,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import { formatCount } from '../../../core/format.ts';
import type { Callable } from '../../../lessons/code/helper-list.ts';
import type { CodeError } from '../../../lessons/code/report.ts';
import { LIMITS } from '../../../lessons/format/limits.ts';
import { Button, IconButton } from '../../../ui/Button.tsx';
import { Callout } from '../../../ui/Callout.tsx';
import { markErrorLine, READING, writing } from './editor-setup.ts';

/** What a tablet's keyboard hides behind two taps. */
const SYMBOLS = ['(', '[', '{', '=>', '=', '+', '*', '/', '<', ';'];
const MODIFIER = /Mac|iP(ad|hone)/.test(navigator.userAgent) ? '⌘' : 'Ctrl';

/** One view for the component's life. Its text follows `code`, which another tab may change. */
function useEditor(
  code: string,
  extensions: () => Extension,
): [RefObject<HTMLDivElement | null>, RefObject<EditorView | null>] {
  const place = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const create = useEffectEvent(
    () => new EditorView({ doc: code, extensions: [READING, extensions()], parent: place.current ?? undefined }),
  );
  useLayoutEffect(() => {
    const created = create();
    view.current = created;
    return () => created.destroy();
  }, []);
  useLayoutEffect(() => {
    const doc = view.current?.state.doc;
    if (doc && doc.toString() !== code) {
      const changes = { from: 0, to: doc.length, insert: code };
      view.current?.dispatch({ changes, annotations: Transaction.remote.of(true), filter: false });
    }
  }, [code]);
  return [place, view];
}

export function CodeListing({ code, label }: { code: string; label: string }): ReactNode {
  const [place] = useEditor(code.trimEnd(), () => [
    EditorView.editable.of(false),
    EditorState.readOnly.of(true),
    EditorView.contentAttributes.of({ 'aria-label': label }),
  ]);
  return <div ref={place} className="code-listing" />;
}

export interface CodeEditorProps {
  code: string;
  label: string;
  callables: readonly Callable[];
  /** Of the last run, if the code has not changed since. */
  error?: CodeError;
  onChange(code: string): void;
}

const typing =
  (symbol: string): Command =>
  (view) => {
    view.dispatch(insertBracket(view.state, symbol) ?? view.state.update(view.state.replaceSelection(symbol)));
    return true;
  };

/** Its run key submits the form that it stands in. */
export function CodeEditor({ code, label, callables, error, onChange }: CodeEditorProps): ReactNode {
  const help = useId();
  const [isTooLong, setTooLong] = useState(false);
  const changed = useEffectEvent(onChange);
  const [place, view] = useEditor(code, () => [
    writing(callables, () => place.current?.closest('form')?.requestSubmit()),
    EditorView.contentAttributes.of({ 'aria-label': label, 'aria-describedby': help }),
    EditorState.changeFilter.of(({ docChanged, newDoc }) => {
      const fits = newDoc.length <= LIMITS.codeCharacters;
      if (docChanged) setTooLong(!fits);
      return fits;
    }),
    EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((one) => one.annotation(Transaction.remote))) changed(state.doc.toString());
    }),
  ]);
  useEffect(() => view.current?.dispatch({ effects: markErrorLine.of(error?.line) }), [view, error]);

  const key = (command: Command) => ({
    compact: true,
    // The focus stays in the editor, or the on-screen keyboard would close.
    onMouseDown: (event: { preventDefault(): void }) => event.preventDefault(),
    onClick() {
      if (view.current) command(view.current);
      view.current?.focus();
    },
  });
  return (
    <div className="stack tight">
      <div className="code-keys no-print">
        <IconButton label="Undo" icon={Undo2} {...key(undo)} />
        <IconButton label="Redo" icon={Redo2} {...key(redo)} />
        <IconButton label="Indent" icon={IndentIncrease} {...key(indentMore)} />
        {SYMBOLS.map((symbol) => (
          <Button key={symbol} variant="ghost" aria-label={`Type ${symbol}`} {...key(typing(symbol))}>
            {symbol}
          </Button>
        ))}
      </div>
      <div ref={place} className="code-editor" />
      {isTooLong && (
        <Callout tone="danger">
          That was not added: code may have at most {formatCount(LIMITS.codeCharacters)} characters.
        </Callout>
      )}
      <p id={help} className="code-help muted small no-print">
        <kbd>{MODIFIER}</kbd> + <kbd>Enter</kbd> runs the checks. <kbd>Esc</kbd> and then <kbd>Tab</kbd> leaves the
        editor.
      </p>
    </div>
  );
}
