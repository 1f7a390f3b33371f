// The plugins of docusaurus.config that publish Markdown, and their options.

import type { Report } from "../../base/diagnostic.js";
import { booleanOf, type Word } from "../../model/fields.js";
import type { Redirect } from "../../model/generator.js";
import type { Field, Value } from "../../model/yaml.js";
import { type Program, warnOfUnread } from "../common/program.js";
import { unreadPartOf } from "../common/program-values.js";
import { fieldsOf, itemsOf, literalSetting, plainText, settingAt } from "../common/settings-file.js";
import { reportMisspeltKeys } from "../common/unread-keys.js";

const KINDS = ["docs", "blog", "pages"] as const;

/** `options` is computed, if they could not be read. */
export type Instance = { readonly kind: (typeof KINDS)[number]; readonly options: Field | undefined };

/** These change how a site looks or is counted, and hide no page. */
const HARMLESS =
  /^(google-.*|sitemap|pwa|ideal-image|client-redirects|svgr|rsdoctor|vercel-analytics|debug|docusaurus-plugin-sass)$/;

const HIDING_OPTIONS = ["exclude", "include", "includeCurrentVersion", "onlyIncludeVersions"];

type Entry = { readonly name: Word; readonly options: Field | undefined };

export function readPlugins(program: Program, report: Report): { instances: Instance[]; redirects: Redirect[] } {
  const { settings } = program;
  const [presets = [], plugins = []] = ["presets", "plugins"].map((key) =>
    itemsOf(settingAt(settings, key)?.value).map(entryOf),
  );
  const classic = presets.find(({ name }) =>
    /^(classic|@docusaurus\/preset-classic|docusaurus-preset-\w+)$/.test(name.text),
  );
  const listed = plugins.flatMap(({ name, options }) =>
    KINDS.filter((kind) => name.text === `content-${kind}`).map((kind) => ({ kind, options })),
  );
  // Settings that name neither, or cannot be read, stand for the usual ones.
  const unknown = presets.find((preset) => preset !== classic);
  const usual = classic ?? (listed.length === 0 ? { options: unknown?.options } : undefined);
  const ofPreset = KINDS.flatMap((kind) => {
    const options =
      usual &&
      (usual.options?.value.kind === "map"
        ? (settingAt(usual.options, kind) ?? unreadOf(usual.options))
        : usual.options);
    const isOff = options && booleanOf(options.value) === false && literalSetting(options, report);
    return !usual || isOff ? [] : [{ kind, options }];
  });
  const instances = [...ofPreset, ...listed];
  reportMisspeltKeys(fieldsOf(settings.value), [], report);
  reportMisspeltKeys(fieldsOf(classic?.options?.value), KINDS, report);
  for (const { options } of instances) reportMisspeltKeys(fieldsOf(options?.value), HIDING_OPTIONS, report);

  const others = [...presets.filter((preset) => preset !== classic), ...plugins].map(({ name }) => name);
  const unrun = others.filter(({ text }) => text !== "" && !HARMLESS.test(text) && !text.startsWith("content-"));
  const computed = [...presets, ...plugins].flatMap(({ name, options }) => (name.text === "" ? [options] : []));
  warnOfUnread(program, [settings, ...instances.map(({ options }) => options), ...computed], report, unrun);
  const redirecting = plugins.find(({ name }) => name.text === "client-redirects");
  return { instances, redirects: itemsOf(settingAt(redirecting?.options, "redirects")?.value).flatMap(redirectsOf) };
}

/** A name alone, or a name and options. One that is computed has no name, and stands as its own options. */
function entryOf(value: Value): Entry {
  const [first = value, options] = itemsOf(value);
  const text = plainText({ value: first })?.replace(/^@docusaurus\/plugin-/, "");
  const given = options ?? (text === undefined ? first : undefined);
  return { name: { text: text ?? "", at: value.at }, options: given && { key: "options", at: given.at, value: given } };
}

/** The part of a map that could not be read, since it may hold any key. */
function unreadOf(map: Field): Field | undefined {
  const at = unreadPartOf(map);
  return at && { key: map.key, at, value: { kind: "text", at, text: "", computed: true } };
}

function redirectsOf(entry: Value): Redirect[] {
  const to = plainText(settingAt(fieldsOf(entry), "to"));
  const sources = itemsOf(settingAt(fieldsOf(entry), "from")?.value).flatMap((value) => plainText({ value }) ?? []);
  return to === undefined ? [] : sources.map((from) => ({ from, to, at: entry.at }));
}
