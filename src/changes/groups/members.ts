import { foldName } from "../../base/names.js";
import type { YamlPath } from "../../model/yaml-editor.js";
import type { YamlFile } from "../yaml-file.js";

// A list of names may be a YAML list, one string with commas, or a list of such strings.

function membersPath(group: YamlFile): YamlPath {
  return Array.isArray(group.get([])) ? [] : group.field([], "members");
}

export function joinGroup(group: YamlFile, name: string): void {
  const path = membersPath(group);
  const members = group.get(path);
  const listed = [members].flat().flatMap((item) => (typeof item === "string" ? item.split(",") : []));
  if (listed.some((word) => isName(word, name))) return;
  if (Array.isArray(members)) group.set([...path, members.length], name);
  else group.set(path, typeof members === "string" && members !== "" ? `${members}, ${name}` : [name]);
}

/** Takes a name out of `members` and `owners`, and says whether it was there. It stays in `except`, which only denies. */
export function leaveGroup(group: YamlFile, name: string): boolean {
  const before = group.text;
  for (const path of [membersPath(group), group.field([], "owners")]) {
    const value = group.get(path);
    const places = Array.isArray(value) ? value.map((_, index) => [...path, index]).reverse() : [path];
    for (const place of places) {
      const text = group.get(place);
      const words = typeof text === "string" ? text.split(",") : [];
      if (!words.some((word) => isName(word, name))) continue;
      const rest = words.filter((word) => word.trim() !== "" && !isName(word, name));
      if (rest.length > 0) group.set(place, rest.join(",").trim());
      else if (Array.isArray(value)) group.delete(place);
      else group.set(place, []);
    }
  }
  return group.text !== before;
}

function isName(word: string, name: string): boolean {
  return foldName(word.trim()) === foldName(name);
}
