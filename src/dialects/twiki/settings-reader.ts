import type { Origin } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import type { Place } from "../../base/diagnostic.js";
import { quote, type Report } from "../../base/diagnostic.js";
import { didYouMean } from "../../base/suggest.js";
import { isFolderRulesPage } from "../../model/dialect.js";
import { recordOf, textOf, type Word } from "../../model/fields.js";
import { keepingDatedItems } from "../../model/list-entry.js";
import type { Page } from "../../model/page.js";
import type { Field } from "../../model/yaml.js";
import type { EngineInput, ReportMalformed } from "../common/engine.js";
import type { ExactNames } from "../common/engine-names.js";
import type { GroupEntries } from "../common/group-entries.js";
import { linesWithPlaces, placeInBody } from "../common/lines.js";
import { splitTwikiList, TOPIC_SETTINGS, type TwikiList, withoutUsersWeb } from "./compile.js";
import { ACCESS_SETTINGS, nearSetLines, resemblesAccessSetting, setLines, WEB_KEYS } from "./set-lines.js";

/** One setting, from a Set line or from YAML. */
export type WrittenSetting = {
  readonly items: readonly Word[];
  readonly empty: boolean;
  readonly origin: Origin & { at: Place };
};

export type WrittenSettings = ReadonlyMap<string, WrittenSetting>;

/** The topic that holds the settings of its web. */
export const WEB_PREFERENCES = "WebPreferences";

function setting(label: string, at: Place, lines: readonly Word[], split = splitTwikiList): WrittenSetting {
  const value = lines
    .map(({ text }) => text.trim())
    .join(" ")
    .trim();
  return {
    items: lines.flatMap((line) => split(line.text).map((text) => ({ text, at: line.at }))),
    empty: value === "",
    origin: { at, text: `${label} ${value}`.trim() },
  };
}

export function readSettingField(field: Field | undefined, report: Report): WrittenSetting | undefined {
  if (textOf(field, report) === undefined || field?.value.kind !== "text") return undefined;
  return setting(`${field.key}:`, field.at, linesWithPlaces(field.value));
}

export function readSettingMap(field: Field, keys: readonly string[], report: Report): WrittenSettings {
  const fields = recordOf(field, keys, "setting", report);
  return new Map(
    keys.flatMap((key): [string, WrittenSetting][] => {
      const found = readSettingField(fields[key], report);
      return found ? [[key, found]] : [];
    }),
  );
}

/** The access settings in a topic's body. The last line for a name wins. */
export function readBodySettings(page: Page, isGroup: boolean, { settings, malformed }: EngineInput): WrittenSettings {
  const validHere: readonly string[] = [
    ...TOPIC_SETTINGS,
    ...(isFolderRulesPage(page, settings.dialect) ? WEB_KEYS : []),
    ...(isGroup ? ["GROUP"] : []),
  ];
  const written = new Map<string, WrittenSetting>();
  for (const { name, index, values } of setLines(page.body)) {
    const at = placeInBody(page, index);
    if (validHere.includes(name)) {
      const lines = values.map((text, offset) => ({ text, at: placeInBody(page, index + offset) }));
      written.set(
        name,
        setting(`Set ${name} =`, at, lines, name === "GROUP" ? keepingDatedItems(splitTwikiList) : splitTwikiList),
      );
    } else if (ACCESS_SETTINGS.includes(name)) {
      malformed(at, "misplaced-rule", `${name} has no effect in this topic`, `move it to ${whereItBelongs(name)}`);
    } else if (resemblesAccessSetting(name, isGroup)) {
      const fix = didYouMean(name, ACCESS_SETTINGS, `use one of: ${validHere.join(", ")}`);
      malformed(at, "unknown-setting", `there is no access setting called ${quote(name)}`, fix);
    }
  }
  for (const { name, index } of nearSetLines(page.body)) {
    if (!resemblesAccessSetting(name, isGroup)) continue;
    const fix = `write ${quote(`   * Set ${name} = …`)}, with three spaces before the star; put an example in backticks`;
    malformed(placeInBody(page, index), "misplaced-rule", "this looks like an access setting, but is plain text", fix);
  }
  return written;
}

function whereItBelongs(name: string): string {
  if (name === "GROUP") return "a topic of Main/ whose name ends in Group";
  return name.includes("ROOT") ? "`twiki` in gatefold.yml" : "the web's WebPreferences.md";
}

export function toList(
  { items, empty, origin }: WrittenSetting,
  names: ExactNames,
  malformed: ReportMalformed,
  ofGroup?: GroupEntries,
): TwikiList {
  if (!empty && items.length === 0) {
    malformed(origin.at, "bad-entry", "this list holds only commas, and so names nobody", "name a user or a group");
  }
  const resolve = ({ text, at }: Word): Principal | null => {
    const name = withoutUsersWeb(text);
    const isPrefixed = name.includes(".") && names.has(name.slice(name.lastIndexOf(".") + 1));
    const fix = isPrefixed ? "put only `Main.`, `%MAINWEB%.` or `%USERSWEB%.` before a name" : undefined;
    return names.resolve({ text: name, at }, fix);
  };
  const members = items.flatMap((item) => (ofGroup ? ofGroup.inText(item, resolve) : (resolve(item) ?? [])));
  return { members, empty, origin };
}

/** Converts each of the settings in `keys` that is written. */
export function toLists<Name extends string>(
  written: WrittenSettings,
  keys: readonly Name[],
  convert: (setting: WrittenSetting) => TwikiList,
): Partial<Record<Name, TwikiList>> {
  const lists: Partial<Record<Name, TwikiList>> = {};
  for (const key of keys) {
    const found = written.get(key);
    if (found) lists[key] = convert(found);
  }
  return lists;
}

/** Where the first of these settings is written. */
export function firstPlace(written: WrittenSettings, keys: readonly string[]): Place | undefined {
  return [...written].find(([name]) => keys.includes(name))?.[1].origin.at;
}
