import {
  chmodSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { hashSync } from "bcryptjs";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const scratch = mkdtempSync(join(tmpdir(), "gatefold-test-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
// Where Gatefold keeps its copies of other repositories.
process.env.XDG_CACHE_HOME = join(scratch, "cache");

/** A new folder that is removed when the test file ends. */
export function temporaryFolder() {
  return mkdtempSync(join(scratch, "t-"));
}

/** Writes `{path: content}` into a folder, a new one unless given. Null deletes a file. */
export function writeFiles(files, folder = temporaryFolder()) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    if (content === null) rmSync(join(folder, path), { force: true });
    else writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** Every file below a folder, as `{path: Buffer}`. */
export function readFiles(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(paths.sort().map((path) => [path, readFileSync(join(folder, path))]));
}

/** A writable copy of a folder. */
export function copyFolder(from) {
  const folder = temporaryFolder();
  cpSync(from, folder, { recursive: true });
  for (const path of ["", ...readdirSync(folder, { recursive: true })]) chmodSync(join(folder, path), 0o755);
  return folder;
}

export const passwordOf = (name) => `${name}'s password`;

const hashes = new Map();

/** A `_users.yml` in which each name has `passwordOf(name)`, at the cheapest cost. */
export function usersFile(...names) {
  for (const name of names) if (!hashes.has(name)) hashes.set(name, hashSync(passwordOf(name), 4));
  return names.map((name) => `${name}: {password: "${hashes.get(name)}"}\n`).join("");
}

/** A wiki that everyone may read, in which ana is in the group crew and ben is not. */
export const CREW_WIKI = {
  "gatefold.yml": "acl: {read: everyone}\n",
  "_users.yml": usersFile("ana", "ben", "root"),
  "_groups/crew.yml": "members: [ana]\n",
};

export const page = (frontMatter, body = "Text.") => `---\n${frontMatter}\n---\n${body}\n`;
export const crewOnly = (body) => page("acl: {read: [crew]}", body);
