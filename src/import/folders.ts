import { existsSync, mkdirSync, readdirSync, realpathSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { CommandError, quote } from "../base/diagnostic.js";

export function checkFolders(source: string, output: string): void {
  if (!statSync(source, { throwIfNoEntry: false })?.isDirectory())
    throw new CommandError(`${quote(source)} is not a folder`, "name the folder that holds the old wiki");
  if (existsSync(output) && (!statSync(output).isDirectory() || readdirSync(output).length > 0))
    throw new CommandError(`${quote(output)} is not empty`, "give --output a new or an empty folder");
  if (`${realPath(output)}${sep}`.startsWith(join(realpathSync(source), sep)))
    throw new CommandError(
      `${quote(output)} is inside the old wiki, which is never written to`,
      "choose a folder outside it",
    );
}

/** Makes the output folder, and returns a function that undoes all that was written there. */
export function prepareOutput(output: string): () => void {
  const created = mkdirSync(output, { recursive: true });
  return () => {
    const made = created ? [created] : readdirSync(output).map((name) => join(output, name));
    for (const path of made) rmSync(path, { recursive: true, force: true });
  };
}

/** Of a path that need not exist yet. */
function realPath(path: string): string {
  const whole = resolve(path);
  return existsSync(whole) ? realpathSync(whole) : join(realPath(dirname(whole)), basename(whole));
}
