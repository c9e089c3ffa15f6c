import {
  autocompletion,
  type Completion,
  closeBrackets,
  closeBracketsKeymap,
  completeFromList,
  ifNotIn,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import { javascriptLanguage, localCompletionSource } from '@codemirror/lang-javascript';
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { type Extension, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Callable } from '../../../lessons/code/helper-list.ts';

/** The page's own colours, so that both themes keep their contrast. */
const COLOURS = HighlightStyle.define([
  { tag: tags.keyword, color: 'var(--accent)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--warning)' },
  { tag: [tags.string, tags.regexp], color: 'var(--good)' },
  { tag: tags.comment, color: 'var(--text-muted)', fontStyle: 'italic' },
  { tag: tags.function(tags.definition(tags.variableName)), fontWeight: '650' },
]);

export const markErrorLine = StateEffect.define<number | undefined>();

/** The mark goes with the first edit, which may have moved or mended the line. */
const errorLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, docChanged, newDoc }) {
    const effect = effects.find((one) => one.is(markErrorLine));
    if (!effect) return docChanged ? Decoration.none : marks;
    // Code can throw an error that names any line.
    if (!effect.value || effect.value > newDoc.lines) return Decoration.none;
    return Decoration.set(Decoration.line({ class: 'code-error-line' }).range(newDoc.line(effect.value).from));
  },
  provide: (field) => EditorView.decorations.from(field),
});

export const READING: Extension = [javascriptLanguage, syntaxHighlighting(COLOURS), EditorView.lineWrapping];

const NOT_CODE = ['String', 'TemplateString', 'RegExp', 'LineComment', 'BlockComment'];
const NO_CALL = [...NOT_CODE, 'VariableDefinition', 'PropertyDefinition', 'PropertyName', '.', '?.'];

export function writing(callables: readonly Callable[], run: () => void): Extension {
  const options = callables.map(
    ([label, parameters, info]): Completion => ({ label, detail: `(${parameters})`, info }),
  );
  const runKey = (): boolean => {
    run();
    return true;
  };
  return [
    lineNumbers(),
    history(),
    indentOnInput(),
    bracketMatching(),
    closeBrackets(),
    errorLine,
    // Nothing is selected at first, so that Enter at the end of a name starts a new line.
    autocompletion({
      override: [localCompletionSource, ifNotIn(NO_CALL, completeFromList(options))],
      selectOnOpen: false,
      icons: false,
    }),
    keymap.of([
      { key: 'Mod-Enter', run: runKey },
      ...closeBracketsKeymap,
      ...defaultKeymap,
      ...historyKeymap,
      indentWithTab,
    ]),
  ];
}
