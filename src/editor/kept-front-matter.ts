// Front matter is mostly written by the editor's forms, so an author need not see it, nor type it again.

import { Report } from "../base/diagnostic.js";
import { TOP } from "../base/paths.js";
import { fenced, inYaml, opensFrontMatter, splitFrontMatter, unfenced } from "../model/front-matter.js";
import { DRAFT_FLAGS } from "../model/page.js";
import { SCHEDULE_KEYS } from "../model/schedule.js";
import { foldKey } from "../model/yaml.js";
import type { EditContext } from "./edit-context.js";
import type { FormContext } from "./form-context.js";
import { yamlLines } from "./redaction/front-matter.js";
import { joinLines, splitLines } from "./text-lines.js";

const RULE_KEYS = ["owner", "acl", ...DRAFT_FLAGS.keys(), ...SCHEDULE_KEYS];

/** `front` has its fences, and `keys` are folded. */
type Parts = { readonly front: string[]; readonly keys: string[]; readonly body: string };

/** Null if the front matter has an error. */
function partsOf({ manifest }: FormContext, text: string): Parts | null {
  const split = splitFrontMatter(text, TOP, new Report(), manifest.site.generator);
  if (!split) return null;
  const front = splitLines(text).slice(0, split.bodyLine - 1);
  return { front, keys: split.fields.map(({ key }) => foldKey(key)), body: split.body };
}

/** Empty if the text has none, or one with an error. */
export function frontMatterOf(context: FormContext, text: string): string {
  return joinLines(partsOf(context, text)?.front ?? []);
}

/** The text for a fresh form. Front matter that only names the owner is left out, since a save keeps it anyway. */
export function textToEdit(context: EditContext, shown: string): string {
  const parts = partsOf(context, shown);
  const isOnlyOwner = parts?.keys.join() === "owner" && parts.front.length === fenced(["owner"]).length;
  const isLeftOut =
    isOnlyOwner && !context.isSiteAdmin && !opensFrontMatter(parts.body, context.manifest.site.generator);
  return isLeftOut ? parts.body : shown;
}

/** `typedLine` maps a line of `text` to the form's. */
export type CompletedText = { readonly text: string; typedLine(line: number | undefined): number | undefined };

/**
 * What was typed, with the front matter that its author cannot have meant to remove. A text with none keeps all that
 * `base` had, and one that leaves out the owner keeps the page's rules. Two fences with nothing between them remove the rest.
 */
export function withKeptFrontMatter(context: EditContext, text: string, base: string): CompletedText {
  const [typed, old] = [partsOf(context, text), partsOf(context, base)];
  if (!typed || !old || old.front.length === 0) return { text, typedLine: (line) => line };
  const front = frontToSave(context, typed, old);
  return {
    text: joinLines(front) + typed.body,
    typedLine: (line) =>
      line &&
      (line > front.length ? line - front.length + typed.front.length : Math.min(line, typed.front.length || 1)),
  };
}

function frontToSave(context: EditContext, typed: Parts, old: Parts): string[] {
  if (typed.front.length === 0) return old.front;
  if (joinLines(typed.front) === joinLines(old.front)) return typed.front;
  const keepsRules = old.keys.includes("owner") && !typed.keys.includes("owner") && !context.isSiteAdmin;
  if (keepsRules) {
    const missing = RULE_KEYS.filter((key) => !typed.keys.includes(key));
    const rules = yamlLines(inYaml(old.front), { file: TOP }).filter(
      ({ field }) => field && missing.includes(foldKey(field.key)),
    );
    return fenced([...unfenced(typed.front), ...rules.map(({ line }) => line)]);
  }
  const isEmptied = joinLines(typed.front) === joinLines(fenced([]));
  return isEmptied && !opensFrontMatter(typed.body, context.manifest.site.generator) ? [] : typed.front;
}
