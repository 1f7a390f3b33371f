// Output and state folders. A marker file tells them from the wiki's own folders, and from those of other programs.
import { accessSync, constants, existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { CommandError } from "../base/diagnostic.js";
import { GENERATED_MARKER } from "../model/file-roles.js";
import { systemReason } from "../model/source.js";
import { refuseIfCommitted } from "./committed.js";

/** Makes an output or state folder. One that holds other things is refused, since we delete in it. */
export function claimFolder(folder: string, flag: string, mode?: number): void {
  refuseIfCommitted(folder);
  requireWritable(folder, flag);
  mkdirSync(folder, { recursive: true, mode });
  const names = readdirSync(folder);
  const isOurs = names.includes(GENERATED_MARKER);
  if (!isOurs && names.some((name) => !name.startsWith(".") && name !== "lost+found")) {
    throw new CommandError(`${folder} holds files that Gatefold did not write`, `give ${flag} a new or empty folder`);
  }
  if (!isOurs) writeFileSync(join(folder, GENERATED_MARKER), "Gatefold writes this folder, and never publishes it.\n");
  if (!existsSync(join(folder, ".gitignore"))) writeFileSync(join(folder, ".gitignore"), "*\n");
}

/** Asked first, since Node reports a read-only disk as `ENOENT` when it makes folders. */
export function requireWritable(folder: string, flag: string): void {
  let existing = resolve(folder);
  while (!existsSync(existing)) existing = dirname(existing);
  const refuse = (reason: string): CommandError =>
    new CommandError(`${folder} cannot be written: ${reason}`, `give ${flag} a folder that this account may write to`);
  if (!statSync(existing).isDirectory()) throw refuse(`${existing} is not a folder`);
  try {
    accessSync(existing, constants.W_OK | constants.X_OK);
  } catch (error) {
    throw refuse(`${systemReason(error)} at ${existing}`);
  }
}

/** Undoes `claimFolder`, unless another build has written to the folder since. */
export function removeIfUnused(folder: string): void {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => !entry.isDirectory());
  if (files.every(({ name }) => [GENERATED_MARKER, ".gitignore"].includes(name))) rmSync(folder, { recursive: true });
}
