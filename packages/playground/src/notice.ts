import { byId } from './dom.js';

/** Tells the user what has just happened, until the next change. */
export function say(text: string): void {
  byId('notice').textContent = text;
}

/** Says `success` if the browser lets the page copy the text, and otherwise `refusal`. */
export async function copy(text: string, success: string, refusal: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    say(success);
  } catch {
    say(refusal);
  }
}
