import { required } from "../../base/invariant.js";
import type { AclRemoval, NamesIn } from "../../model/acl-editing.js";
import type { RuleFile } from "../../model/rule-file.js";
import { editAcl, editing, shutsOut, spell, withEntry } from "./editing.js";
import { type MoinToken, parseMoinAcl } from "./syntax.js";

export const removal: AclRemoval = {
  takeOff: (file, edit) => dropNames(file, edit, (token) => !shutsOut(token)),
  letIn: (file, edit) => dropNames(file, edit, shutsOut),
  keepOut: (file, { names, page, wiki }) =>
    editAcl(file, required(page, "a page"), wiki, (acl) => `-${spell(names)}:read ${acl}`),
  narrow(file, { names, keep, page, wiki }) {
    const kept = keep.length > 0 ? [`+${spell(keep.map(({ name }) => name))}:read`] : [];
    const entries = [...kept, `-${spell(names.includes("everyone") ? ["everyone"] : names)}:read`];
    return editAcl(file, required(page, "a page"), wiki, (acl) => withEntry(acl, entries.join(" ")));
  },
};

/** Takes the names out of the chosen entries of the page's own ACL. */
function dropNames(file: RuleFile, { names }: NamesIn, isChosen: (token: MoinToken) => boolean): boolean {
  const value = editing.valueAt(file, {});
  const tokens = parseMoinAcl(value.items?.[0] ?? "");
  const texts = tokens.map((token) => {
    if (token.kind !== "entry" || !isChosen(token)) return token.text;
    const kept = token.names.filter((name) => !names.includes(name.normalize("NFC")));
    if (kept.length === token.names.length) return token.text;
    return kept.length > 0 ? `${token.modifier}${kept.join()}:${token.rights.join()}` : "";
  });
  // With no entry left, the page would follow the default.
  if (texts.some((text, index) => text !== tokens[index]?.text)) value.set([texts.filter(Boolean).join(" ") || "All:"]);
  return false;
}
