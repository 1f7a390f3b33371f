import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { ROOT } from "../../support/files.js";

export const FOLDER = join(ROOT, "test/release");

/** The commits that `record.js` has pinned. */
export const RELEASES = readdirSync(FOLDER).filter((name) => existsSync(join(FOLDER, name, "usage.yml")));

export const readYaml = (...path) => parse(readFileSync(join(FOLDER, ...path), "utf8"));
