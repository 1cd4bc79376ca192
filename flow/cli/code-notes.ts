import { printNote } from './output.js';

/** How the code's settings and files were understood, and what is wrong with it, on standard error. */
export function printCodeNotes(notes: readonly string[], warnings: readonly string[]): void {
  for (const note of notes) printNote(`note: ${note}`);
  for (const warning of warnings) printNote(`warning: ${warning}`);
}
