import { LOCAL_ORIGIN } from "../changes/public-url.js";
import { printNote } from "./terminal.js";

/** Only the secret goes to standard output, so that a script can take it from there. */
export function printSecret(secret: string, notes: readonly string[]): void {
  console.log(secret);
  for (const note of notes) printNote(note);
  printNote("It works from the next build or deploy, and cannot be shown again.");
  if (secret.startsWith(`${LOCAL_ORIGIN}/`)) {
    printNote("If the wiki is served elsewhere, change the link's start, or set `url` in gatefold.yml.");
  }
}
