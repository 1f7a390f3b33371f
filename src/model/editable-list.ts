import type { EditableValue } from "./acl-editing.js";
import { entriesIn, entryIn, itemOf, yamlOf } from "./list-entry.js";
import type { RuleFile } from "./rule-file.js";
import type { YamlPath } from "./yaml-editor.js";
import type { NewValue } from "./yaml-splice.js";

/** Items in one YAML string, or in a YAML list, which is edited item by item so that its comments stay. */
export function editableList(
  file: RuleFile,
  keys: YamlPath,
  split: (text: string) => string[],
  separator?: string,
): EditableValue {
  const value = file.get(keys);
  const itemsIn = (node: unknown): string[] =>
    node instanceof Map ? entriesIn(node).map(itemOf) : split(String(node));
  const items = value === undefined ? undefined : [value].flat().flatMap(itemsIn);

  const editNodes = (nodes: readonly unknown[], wanted: readonly string[]): void => {
    const [isWanted, added] = [new Set(wanted), new Set(wanted)];
    for (const item of items ?? []) added.delete(item);
    for (const [index, node] of [...nodes.entries()].reverse()) {
      const [place, own] = [[...keys, index], itemsIn(node)];
      const kept = own.filter((item) => isWanted.has(item));
      if (kept.length === own.length) continue;
      const name = own.length === 1 && entryIn(own.join()).name;
      const redated = [...added].find((item) => entryIn(item).name === name);
      if (redated !== undefined) {
        added.delete(redated);
        redate(file, place, redated);
      } else if (kept.length === 0) file.delete(place);
      else if (node instanceof Map) file.set([...place, "name"], kept.map((item) => entryIn(item).name).join(", "));
      else file.set(place, kept.join(separator ?? ", "));
    }
    file.addItems(keys, [...added].map(yamlOf));
  };
  return {
    items,
    unset: () => file.delete(keys),
    set(wanted) {
      const names = new Set(items?.map((item) => entryIn(item).name));
      const replacesAll = names.size > 0 && wanted.length > 0 && !wanted.some((item) => names.has(entryIn(item).name));
      if (Array.isArray(value) && !replacesAll) return editNodes(value, wanted);
      const isText = separator !== undefined && !Array.isArray(value);
      file.set(keys, isText ? wanted.join(separator) : wanted.map(yamlOf));
    },
  };
}

/** Gives an item other dates. One that is a map is edited key by key, so that it keeps its layout. */
function redate(file: RuleFile, place: YamlPath, item: string): void {
  const [old, value] = [file.get(place), yamlOf(item)];
  if (!(old instanceof Map)) {
    file.set(place, value);
    return;
  }
  // A misspelt key is written too, so that the build refuses it.
  const fields: ReadonlyMap<string, NewValue> = value instanceof Map ? value : new Map();
  for (const key of ["from", "until"]) if (!fields.has(key)) file.delete([...place, key]);
  for (const [key, field] of fields) if (field !== file.get([...place, key])) file.set([...place, key], field);
}
