import { create } from 'zustand';

export interface Question<Answer extends string = string> {
  title: string;
  text: string;
  /** The first is the safe one, and is shown as the main button. */
  choices: { answer: Answer; label: string }[];
}

export const useQuestion = create<(Question & { reply(answer: string | null): void }) | null>(() => null);

/** Asks in a dialog, over whichever page is open. Resolves to null if the user cancels, or another question comes. */
export function ask<Answer extends string>(question: Question<Answer>): Promise<Answer | null> {
  useQuestion.getState()?.reply(null);
  return new Promise((resolve) => {
    const reply = (answer: string | null): void => {
      useQuestion.setState(null, true);
      resolve(answer as Answer | null);
    };
    useQuestion.setState({ ...question, reply }, true);
  });
}
