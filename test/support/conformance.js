import { readFileSync } from "node:fs";

/** Each engine's own answers; test/conformance/README.md gives their form. */
export const TABLES = ["moin", "twiki", "wacko", "yakibiki"].map((dialect) =>
  JSON.parse(readFileSync(new URL(`../conformance/${dialect}.json`, import.meta.url), "utf8")),
);
