import { count, someOf } from "../../base/plain-text.js";
import type { ReviewedShare, Upcoming } from "./report.js";

/** The wording of a review's cells. */
export type ReviewWords = {
  readonly nobody: string;
  count(number: number, noun: "user" | "group" | "page" | "file"): string;
  someOf(names: readonly string[], max: number): string;
  /** One of the labels of `Holders`. */
  holder(label: string): string;
  butNot(who: string, others: string): string;
  admins(names: string): string;
  provider(name: string): string;
  letsIn(names: string): string;
  section(names: string): string;
  inFolder(number: number, folder: string): string;
  share(share: ReviewedShare): string;
  until(date: string): string;
  by(name: string): string;
  changing(upcoming: Upcoming): string;
  change(upcoming: Upcoming): string;
  unaffected(name: string): string;
  notSeen(number: number, since: string): string;
};

/** The command's. Its CSV has them too, wherever it is made. */
export const COMMAND_WORDS: ReviewWords = {
  nobody: "nobody",
  count,
  someOf,
  holder: (label) => label,
  butNot: (who, others) => `${who}, but not ${others}`,
  admins: (names) => `admins, who hold every right: ${names || "none"}`,
  provider: (name) => `provider ${name}`,
  letsIn: (names) => `lets in ${names}`,
  section: (names) => `section ${names}`,
  inFolder: (number, folder) => `${number} in ${folder}`,
  share: ({ id, kind, target }) =>
    kind === "token" ? `token ${id} acts as ${target}` : `link ${id} opens the ${kind} ${target}`,
  until: (date) => `until ${date}`,
  by: (name) => `by ${name}`,
  changing: ({ what }) => what,
  change: ({ change, date }) => `${change} ${date}`,
  unaffected: (name) => `${name} (loses no access)`,
  notSeen: (number, since) => `${number} not seen since ${since}`,
};
