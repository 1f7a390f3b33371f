import { filePath } from "../../base/paths.js";
import { type EditableValue, type GroupEditing, splitAt } from "../../model/acl-editing.js";
import { editableList } from "../../model/editable-list.js";
import { yamlOf } from "../../model/list-entry.js";
import type { RuleFile } from "../../model/rule-file.js";
import type { YamlPath } from "../../model/yaml-editor.js";

/** Whoever may edit a group's page can join the group, so a new one is a draft, which only admins edit. */
export const EMPTY_GROUP_PAGE = "---\ndraft: true\n---\n";

/** For the dialects whose groups are files in `_groups/`. */
export const groupFileEditing: GroupEditing = {
  fileFor: (name) => filePath(`_groups/${name}.yml`),
  emptyFile: "members: []\n",
  memberLists: (file) => [
    listInGroupFile(file, Array.isArray(file.get([])) ? [] : ["members"]),
    listInGroupFile(file, ["emails"]),
  ],
};

/** Names that are one string with commas stay one, unless that cannot hold them. */
export function listInGroupFile(file: RuleFile, keys: YamlPath): EditableValue {
  const list = editableList(file, keys, splitAt(/,/));
  const fitsString = (items: readonly string[]): boolean =>
    typeof file.get(keys) === "string" &&
    Boolean(list.items?.length) &&
    items.length > 0 &&
    items.every((item) => yamlOf(item) === item);
  return { ...list, set: (items) => (fitsString(items) ? file.set(keys, items.join(", ")) : list.set(items)) };
}
