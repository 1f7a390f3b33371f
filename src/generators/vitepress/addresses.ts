import { compile, match } from "path-to-regexp";
import type { Report } from "../../base/diagnostic.js";
import type { Field } from "../../model/yaml.js";
import { unreadPartOf } from "../common/program-values.js";
import { fieldsOf, plainText } from "../common/settings-file.js";
import { addressOf } from "../common/site-paths.js";

/** The path under which `rewrites` has VitePress serve a page, from the page's own. */
export function readRewrites(setting: Field | undefined, report: Report): (path: string) => string {
  const warn = ({ at }: Field): [] => {
    const cause = "Gatefold cannot read this rule of `rewrites`, so the addresses that it makes do not redirect";
    report.warn(at, "computed-address", cause, "write it as a map from one path or pattern to another");
    return [];
  };
  if (setting?.key === "rewrites" && unreadPartOf(setting)) warn(setting);
  const rules = fieldsOf(setting?.value).flatMap((rule) => {
    const target = plainText(rule);
    if (target === undefined) return warn(rule);
    try {
      return [{ matching: match(`/${rule.key}`), write: compile(`/${target}`, { validate: false }) }];
    } catch {
      return warn(rule);
    }
  });
  return (path) => {
    for (const { matching, write } of rules) {
      const found = matching(`/${path}`);
      if (!found) continue;
      try {
        return write(found.params).slice(1);
      } catch {
        return path;
      }
    }
    return path;
  };
}

/** With and without `cleanUrls`, which hosts answer alike. */
export function addressesOf(path: string): string[] {
  const address = addressOf(path.replace(/\.md$/i, ""));
  const folder = address.replace(/\/index$/, "/");
  return [...new Set([folder, address, `${address}.html`])];
}
