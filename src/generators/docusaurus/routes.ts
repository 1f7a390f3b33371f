// A page's id, address and place among its neighbours.

import { baseName, folderOf } from "../../base/paths.js";
import type { SortKey } from "../../model/menu.js";
import type { Field } from "../../model/yaml.js";
import { plainText, settingAt } from "../common/settings-file.js";
import { addressOf } from "../common/site-paths.js";
import type { Content } from "./contents.js";

const DATED_POST = /(\d{4})[-/](\d\d?)[-/](\d\d?)[-/]?/;

/** `02-tea` is `tea` in second place. A date or a version, such as `2.1-tea`, is no prefix. */
export function splitPrefix(name: string): { readonly position?: number; readonly rest: string } {
  const [, position, rest] = (!/^\d+[-_.]\d/.test(name) && /^(\d+) *[-_.]+ *([^-_.\s].*)$/.exec(name)) || [];
  return rest === undefined ? { rest: name } : { position: Number(position), rest };
}

/** Those with a position come first, and equals go by name. */
export function orderOf(written: Field | undefined, name: string): SortKey {
  const position = Number.parseFloat(plainText(written) ?? "");
  const number = Number.isNaN(position) ? splitPrefix(name).position : position;
  return number === undefined ? [name] : [number, name];
}

/** What sidebars call the doc at a path of its folder. */
export function idOf(path: string, fields: readonly Field[]): string {
  const keepsPrefixes = plainText(settingAt(fields, "parse_number_prefixes")) === "false";
  const steps = withoutExtension(path)
    .split("/")
    .map((step) => (keepsPrefixes ? step : splitPrefix(step).rest));
  return [...steps.slice(0, -1), plainText(settingAt(fields, "id")) ?? steps.at(-1)].join("/");
}

export function placeOf(
  { kind, route }: Content,
  path: string,
  fields: readonly Field[],
): { address: string; order: SortKey } {
  const slug = plainText(settingAt(fields, "slug"));
  const name = withoutExtension(path);
  if (kind === "docs") {
    const id = idOf(path, fields);
    const isIndex = ["index", "readme", baseName(folderOf(name)).toLowerCase()].includes(baseName(name).toLowerCase());
    const own = slug?.startsWith("/") ? slug : `${folderOf(id)}/${slug ?? (isIndex ? "" : baseName(id))}`;
    return { address: addressOf(route, own), order: orderOf(settingAt(fields, "sidebar_position"), baseName(name)) };
  }
  const own = name.replace(/(^|\/)index$/, "");
  const dated = kind === "blog" ? DATED_POST.exec(own) : null;
  const day = dated?.slice(1) ?? [];
  const time = Date.parse(
    plainText(settingAt(fields, "date"))?.slice(0, 10) ?? day.map((part) => part.padStart(2, "0")).join("-"),
  );
  return {
    address:
      slug === undefined ? addressOf(route, ...day, dated ? own.replace(DATED_POST, "") : own) : addressOf(route, slug),
    order: Number.isNaN(time) ? [own] : [-time, own],
  };
}

function withoutExtension(path: string): string {
  return path.replace(/\.mdx?$/, "");
}
