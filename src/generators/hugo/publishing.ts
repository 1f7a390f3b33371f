// What a page's keys, its own or handed down, say about whether Hugo publishes it.

import { quote, type Report } from "../../base/diagnostic.js";
import { booleanOf } from "../../model/fields.js";
import type { PageFacts } from "../../model/generator.js";
import type { Field } from "../../model/yaml.js";
import { fieldsOf, itemsOf, plainText, settingAt } from "../common/settings-file.js";
import { reportMisspeltKeys } from "../common/unread-keys.js";
import { dateOf } from "./dates.js";
import { type Dimensions, isOn, isTrue } from "./dimensions.js";
import type { SiteFile } from "./files.js";

export function publishingOf(
  page: SiteFile,
  fields: readonly Field[],
  dimensions: Dimensions,
): Pick<PageFacts, "draft" | "publishAt" | "unpublishAt"> {
  const settings = dimensions.settingsFor(page.language);
  const draft = unbuiltBy(page, fields, dimensions) ?? unrenderedBy(fields);
  const publishAt = isTrue(settingAt(settings, "buildFuture"))
    ? undefined
    : dateOf("publishDate", page, fields, settings)?.field;
  const unpublishAt = isTrue(settingAt(settings, "buildExpired"))
    ? undefined
    : dateOf("expiryDate", page, fields, settings)?.field;
  return { ...(draft && { draft }), ...(publishAt && { publishAt }), ...(unpublishAt && { unpublishAt }) };
}

/** The key for which Hugo publishes none of the files in a page's bundle. */
export function withholdsResources(
  page: SiteFile,
  fields: readonly Field[],
  dimensions: Dimensions,
): Field | undefined {
  const option = buildOption(fields, "publishResources");
  return unbuiltBy(page, fields, dimensions) ?? (option && !isTrue(option) ? option : undefined);
}

function unbuiltBy(page: SiteFile, fields: readonly Field[], dimensions: Dimensions): Field | undefined {
  const [draft, published] = [settingAt(fields, "draft"), settingAt(fields, "published")];
  const flag = draft ? isOn(draft) && draft : published && booleanOf(published.value) === false && published;
  if (flag && !isTrue(settingAt(dimensions.settingsFor(page.language), "buildDrafts"))) return flag;
  // `lang` alone may name a language that the site does not have: Gatefold reads that key too.
  const [listed, languages] = [settingAt(fields, "sites", "matrix", "languages"), dimensions.languagesIn(fields)];
  const isOff = languages?.every((language) => dimensions.isDisabled(language)) && (listed || languages.length > 0);
  return isOff ? (listed ?? settingAt(fields, "lang")) : dimensions.limitIn(fields);
}

function unrenderedBy(fields: readonly Field[]): Field | undefined {
  const [headless, render] = [settingAt(fields, "headless"), buildOption(fields, "render")];
  if (isOn(headless)) return headless;
  const outputs = settingAt(fields, "outputs");
  if (outputs && !itemsOf(outputs.value).some((value) => /^html$/i.test(plainText({ value }) ?? ""))) return outputs;
  // Hugo renders a page after a typo such as `nevr`. We do not.
  return render && !/^always$/i.test(plainText(render) ?? "") && !isTrue(render) ? render : undefined;
}

export function buildOption(fields: readonly Field[], key: string): Field | undefined {
  return settingAt(fields, "_build", key) ?? settingAt(fields, "build", key);
}

/** Hugo passes over an empty `outputs`, and what it does not know under `build`, and renders the page. */
export function reportUnreadBuild(fields: readonly Field[], report: Report): void {
  const outputs = settingAt(fields, "outputs");
  if (outputs && itemsOf(outputs.value).length === 0) {
    const cause = `Hugo takes an empty ${quote(outputs.key)} for the usual ones, so this has no effect`;
    report.error(outputs.at, "near-miss-key", cause, "write `build: {render: never}`, or remove it");
  }
  const build = settingAt(fields, "_build") ?? settingAt(fields, "build");
  reportMisspeltKeys(fieldsOf(build?.value), ["render", "publishResources"], report);
  if (!build || !/^(never|link|false)$/i.test(plainText(build) ?? "")) return;
  const cause = `${quote(build.key)} holds options, so this has no effect`;
  report.error(build.at, "near-miss-key", cause, "write `build: {render: never}`");
}
