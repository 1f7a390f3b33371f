import { Report } from "../../base/diagnostic.js";
import { foldName } from "../../base/names.js";
import { aclLines } from "../../dialects/moin/header.js";
import type { Page } from "../../model/page.js";
import type { Value } from "../../model/yaml.js";
import { readPages } from "../../wiki/pages.js";
import { namesIn } from "../../wiki/sections.js";
import type { Snapshot } from "../snapshot.js";

/** A page's own ACL, in a form that is equal wherever only its layout differs. "" if it has none. */
export function writtenAcl({ wiki }: Snapshot, page: Page | undefined): string {
  if (!page) return "";
  const { source, settings } = wiki;
  if (settings.dialect !== "moin") return page.acl ? canonical(page.acl.value, settings.dialect === "native") : "";
  const [typed] = readPages(source, [page.file], settings, new Report());
  const lines =
    page.acl?.value.kind === "text" ? [page.acl.value.text] : aclLines(typed?.body ?? "").map(({ acl }) => acl);
  return lines.map((line) => `#acl ${line.trim()}`).join("\n");
}

function canonical(value: Value, isNative: boolean): string {
  if (value.kind === "empty") return "~";
  if (value.kind === "text")
    return isNative ? namesIn(foldName(value.text)).sort().join() : JSON.stringify(value.text.trim());
  if (value.kind === "list")
    return (
      value.items
        .map((item) => canonical(item, isNative))
        .sort()
        .join() || "nobody"
    );
  return `{${value.fields
    .map((field) => `${foldName(field.key)}:${canonical(field.value, isNative)}`)
    .sort()
    .join(";")}}`;
}
