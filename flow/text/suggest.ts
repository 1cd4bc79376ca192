import { distance } from 'fastest-levenshtein';

/** The choice that `word` is most likely a slip for, if any is near. */
export function nearest(word: string, choices: readonly string[]): string | undefined {
  const typed = word.toLowerCase();
  const [best] = choices
    .map((choice) => ({ choice, edits: distance(typed, choice.toLowerCase()) }))
    .filter(({ choice, edits }) => {
      const isShortened = typed.length >= 3 && choice.toLowerCase().startsWith(typed);
      return isShortened || (edits <= Math.max(2, choice.length / 3) && edits < choice.length);
    })
    .sort((a, b) => a.edits - b.edits);
  return best?.choice;
}

/** A sentence that proposes the nearest choice, or else lists them all. Without choices it is empty. */
export function suggest(word: string, choices: readonly string[]): string {
  if (choices.length === 0) return '';
  const best = nearest(word, choices);
  return best ? `Did you mean ${best}?` : `Choose from: ${choices.join(', ')}.`;
}
