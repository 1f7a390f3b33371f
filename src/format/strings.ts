import type english from "../../templates/strings/en.json";
import type { Right } from "../acl/rights.js";
import type { Wording } from "../base/wording.js";

/** The name of a piece of the interface's wording. Adding one to `templates/strings/en.json` adds it here. */
export type StringKey = keyof typeof english;

/** The interface's wording, in the wiki's language. */
export type Strings = Readonly<Record<StringKey, string>>;

export type Say = Wording<StringKey>;

/** The keys of messages that fill a page of their own: each has a title under `KEY_title`. */
export type MessageKey = { [Key in StringKey]: `${Key}_title` extends StringKey ? Key : never }[StringKey];

/** The message for someone who may read a page and lacks `right` on it. */
export function mayNot(right: Right): StringKey {
  // Either message would tell them that a hidden page or folder exists.
  if (right === "read" || right === "create") throw new Error(`a visitor is never told that they lack ${right}`);
  return `may_not_${right}`;
}
