import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ROOT } from "./files.js";

/** Returns `test` if something is present. Otherwise its tests are skipped with a message, or in CI they fail. */
export function needs(test, present, message) {
  if (present) return test;
  if (process.env.CI) {
    return (name) =>
      test(name, () => {
        throw new Error(message);
      });
  }
  console.log(`skipped: ${message}`);
  return test.skip ?? test;
}

export function corpus(name) {
  return join(ROOT, "../shared/corpora", name);
}

export function needsCorpus(test, name) {
  return needs(test, existsSync(corpus(name)), `../shared/corpora/${name} is not here`);
}

export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}
