import { quote, type Report } from "../../base/diagnostic.js";
import { booleanOf } from "../../model/fields.js";
import type { Field, Value } from "../../model/yaml.js";
import { fieldsOf, itemsOf, literalSetting, plainText, settingAt, warnOfPrograms } from "../common/settings-file.js";
import { reportMisspeltKeys } from "../common/unread-keys.js";

/** Those that this adapter reads, and those that take nothing away from readers. */
const KNOWN = new Set(
  `awesome-nav awesome-pages blog encryptcontent exclude i18n literate-nav meta redirects section-index
  autolinks autorefs drawio exclude-search git-authors git-committers git-revision-date git-revision-date-localized glightbox
  htmlproofer include-markdown info markdownextradata mermaid2 mike minify mkdocstrings offline open-in-new-tab optimize
  print-site privacy roamlinks rss search social swagger-ui-tag table-reader tags typeset`.split(/\s+/),
);

/** Those that leave pages out by rules which this adapter does not read. */
const HIDING = /^(file-filter|pub-meta|select-files|(mkdocs[-_])?exclude[-_]tagged[-_]files)$/;

/** The options that say what is published, by plugin. */
const HIDING_OPTIONS: Readonly<Record<string, readonly string[]>> = {
  exclude: ["glob", "regex"],
  encryptcontent: ["global_password", "password_file", "password_inventory"],
  blog: ["draft_if_future_date"],
};

/** The plugins that may be on. Each is a field: its name, and its options. */
export function readPlugins(settings: readonly Field[], report: Report): Field[] {
  const plugins = pluginsIn(settingAt(settings, "plugins"), report);
  for (const { key, at } of plugins.filter(({ key }) => HIDING.test(key))) {
    const cause = `the plugin ${quote(key)} hides pages, and Gatefold does not run it`;
    report.error(
      at,
      "hiding-program",
      cause,
      "list those pages under `exclude_docs`, or give them an `acl`; then remove it",
    );
  }
  reportUnreadOptions(plugins, report);
  const unknown = plugins
    .filter(({ key }) => !KNOWN.has(key) && !HIDING.test(key))
    .map(({ key, at }) => ({ text: key, at }));
  const hooks = itemsOf(settingAt(settings, "hooks")?.value).map((value) => ({
    text: value.kind === "text" ? value.text : "hooks",
    at: value.at,
  }));
  warnOfPrograms("plugins and hooks", [...unknown, ...hooks], report);
  return plugins;
}

function reportUnreadOptions(plugins: readonly Field[], report: Report): void {
  const unknown = plugins.filter(({ key }) => !KNOWN.has(key));
  reportMisspeltKeys(unknown, ["exclude", "encryptcontent"], report);
  for (const [name, options] of Object.entries(HIDING_OPTIONS)) {
    for (const { value } of named(plugins, name)) reportMisspeltKeys(fieldsOf(value), options, report);
    for (const { key, at } of named(unknown, ...options)) {
      const cause = `${quote(key)} is read as a plugin, and not as an option of ${quote(name)}`;
      report.error(at, "near-miss-key", cause, "indent it further than the plugin's name");
    }
  }
  const ofJinja = named(plugins, "macros").flatMap(({ value }) => fieldsOf(value));
  for (const { key, at } of ofJinja.filter(({ key }) => /^j2_(block|comment)_start_string$/.test(key))) {
    const cause = `${quote(key)} changes how conditions or comments are marked, and Gatefold would show their text`;
    report.error(at, "hiding-program", cause, "write them as `{% if %}` and `{# #}`; then remove this option");
  }
}

function pluginsIn(list: Field | undefined, report: Report): Field[] {
  if (!list) return [];
  for (const value of itemsOf(list.value)) if (value.kind === "text") literalSetting({ ...list, value }, report);
  return namedEntriesIn(list.value).flatMap((entry) => {
    const plugin = { ...entry, key: entry.key.replace(/^\w*\//, "") };
    const enabled = settingAt(plugin, "enabled");
    // One that the environment turns on counts as on.
    if (enabled && plainText(enabled) !== undefined && booleanOf(enabled.value) === false) return [];
    return plugin.key === "group" ? pluginsIn(settingAt(plugin, "plugins"), report) : [plugin];
  });
}

/** Plugins and Markdown extensions are written as a map, or as a list of names and of maps with one key. */
export function namedEntriesIn(value: Value | undefined): Field[] {
  return itemsOf(value).flatMap((item) => {
    const name = plainText({ value: item });
    return name === undefined ? fieldsOf(item) : [{ key: name, at: item.at, value: { kind: "empty", at: item.at } }];
  });
}

export function named(entries: readonly Field[], ...names: readonly string[]): Field[] {
  return entries.filter(({ key }) => names.includes(key));
}
