import type { Principal } from "../acl/membership.js";
import { RIGHTS, type Right } from "../acl/rights.js";
import type { Place } from "../base/diagnostic.js";
import { quote, type Report } from "../base/diagnostic.js";
import { foldName } from "../base/names.js";
import type { FilePath } from "../base/paths.js";
import { choiceOf, listOf, namesOf, recordOf, type Word } from "../model/fields.js";
import { alternativesOf, compileGlob, reportIdleGlob } from "../model/glob.js";
import { readYaml, type Value } from "../model/yaml.js";
import { findPage } from "./select.js";
import type { WikiModel } from "./wiki.js";

const KINDS = ["only", "can", "cannot"] as const;

/** One assertion of `_expect.yml`: only these hold the right, all of these hold it, or none of these does. */
export type Expectation = {
  readonly at: Place;
  readonly kind: (typeof KINDS)[number];
  readonly who: readonly (Principal | "share-links")[];
  readonly right: Right;
  readonly globs: readonly Word[];
  covers(path: FilePath): boolean;
};

type Written = Pick<Expectation, "at" | "kind" | "right"> & { readonly names: Word[]; readonly globs: Word[] };
type Wiki = Pick<WikiModel, "source" | "listing" | "pages" | "rules">;

const MAX_SENTENCE_LENGTH = 2000;
const ANY_RIGHT = RIGHTS.join("|");
// A bare verb comes last, so that "history" in "a, history may read" stays a name.
const SENTENCES = [
  new RegExp(`^(.+?) (may not|cannot|can't|never|may|can) (${ANY_RIGHT})s? (?:on )?(.+)$`, "i"),
  new RegExp(`^(.+?)() (${ANY_RIGHT})s? (?:on )?(.+)$`, "i"),
];
const FORMS = '"nobody outside hr reads hr/**", "anonymous reads Home" or "bob cannot write **"';

export function readExpectations(wiki: Wiki, report: Report): Expectation[] {
  const [file] = wiki.listing.expect;
  const value = file === undefined ? null : readYaml(wiki.source, file, report);
  if (!value || value.kind === "empty") return [];
  if (value.kind !== "list") {
    report.error(value.at, "wrong-type", "this file must be a list", "start each line like `- anonymous reads Home`");
    return [];
  }
  return value.items
    .flatMap((item) => (item.kind === "text" ? fromSentence(item, report) : fromMap(item, report)))
    .map(({ names, globs, ...written }) => {
      const tests = globs.map((glob) => coverage(wiki, glob, written, report));
      const who = names.flatMap((word) =>
        foldName(word.text) === "share-links" ? "share-links" : (wiki.rules.resolve(word, report) ?? []),
      );
      return { ...written, who, globs, covers: (path) => tests.some((matches) => matches(path)) };
    });
}

function fromSentence({ text, at }: Word, report: Report): Written[] {
  const sentence = text.length > MAX_SENTENCE_LENGTH ? "" : text.trim().replace(/\s+/g, " ");
  const [, subject, modal = "", verb = "", glob = ""] =
    SENTENCES.map((form) => form.exec(sentence)).find(Boolean) ?? [];
  const right = RIGHTS.find((each) => each === verb.toLowerCase());
  const [, limit, rest = ""] =
    /^(only |no(?:body| one) (?:outside|but|except) |nobody$)?(.*)$/i.exec(subject ?? "") ?? [];
  const negated = !/^(may|can|)$/i.test(modal);
  if (!right || (limit && negated)) {
    report.error(at, "bad-expectation", `${quote(text)} is not an assertion`, `write it like ${FORMS}`);
    return [];
  }
  const names = rest.split(/,| and /).flatMap((name) => (name.trim() ? [{ text: name.trim(), at }] : []));
  if (names.length === 0 && !limit) report.error(at, "bad-expectation", "this names no one", `write it like ${FORMS}`);
  return [{ at, kind: limit ? "only" : negated ? "cannot" : "can", right, names, globs: [{ text: glob, at }] }];
}

function fromMap(value: Value, report: Report): Written[] {
  const { at } = value;
  const fields = recordOf({ key: "assertion", at, value }, ["pages", "right", ...KINDS], "key", report);
  const right = choiceOf(fields.right, RIGHTS, report) ?? "read";
  const globs = listOf(fields.pages, report);
  const written = KINDS.filter((kind) => fields[kind]).map((kind) => {
    return { at, kind, right, names: namesOf(fields[kind], report), globs };
  });
  const isIdle = globs.length === 0 || written.length === 0 || written.some((w) => w.kind !== "only" && !w.names[0]);
  if (isIdle && value.kind === "map") {
    const fix = "give `pages`, and name someone under `only`, `can` or `cannot`";
    report.error(at, "bad-expectation", "this asserts nothing", fix);
  }
  return written;
}

/** A glob covers all that it would in a rule. But `can` on one named page covers only that page. */
function coverage(
  wiki: Wiki,
  word: Word,
  { kind, right }: Pick<Written, "kind" | "right">,
  report: Report,
): (path: FilePath) => boolean {
  const page = /[*?]/.test(word.text) ? undefined : findPage(wiki, word.text);
  if (page && kind === "can") return (path) => path === page.file;
  const glob = compileGlob(word, report);
  const paths = [...wiki.listing.page, ...(right === "read" ? wiki.listing.attachment : [])];
  for (const each of glob && !page ? alternativesOf(glob) : []) {
    if (!paths.some(each.matches)) reportIdleGlob(each, paths, report);
  }
  return (path) => path === page?.file || glob?.matches(path) === true;
}
