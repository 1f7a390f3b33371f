import { admits } from "../../dist/acl/guard.js";
import { RedactedPage } from "../../dist/editor/redaction/redacted-page.js";
import { Snapshot } from "../../dist/policy/snapshot.js";
import { EDITED_WIKI } from "./editor.js";
import { principalsOf } from "./principals.js";
import { treeOf } from "./trees.js";

export const treeWithPage = (text) => treeOf({ ...EDITED_WIKI, "Page.md": text });

/** A page as the editor shows it to a user who may write it. Null if the page has an error. */
export function redactedFor(name, text, more = {}) {
  const snapshot = Snapshot.of(treeWithPage(text));
  if (snapshot.ruleErrors.length > 0) return null;
  const { settings, rules } = snapshot.wiki;
  const passes = (guard) => admits(guard, principalsOf(rules, name));
  const visibility = {
    settings,
    ruleContexts: [{ rules, passes }],
    wholeFile: false,
    rules: false,
    comments: false,
    fields: true,
  };
  return new RedactedPage(snapshot.pageAt("Page.md"), text, { ...visibility, ...more });
}
