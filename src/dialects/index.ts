import type { Page } from "../model/page.js";
import type { RuleInput, Rules, StrayContext } from "../model/rules.js";
import type { Engine, Settings } from "../model/settings.js";
import type { Dialect } from "./common/engine.js";
import { DialectRules } from "./common/engine-rules.js";
import { moin } from "./moin/rules.js";
import { NativeRules } from "./native/rules.js";
import { twiki } from "./twiki/rules.js";
import { wacko } from "./wacko/rules.js";
import { yakibiki } from "./yakibiki/rules.js";

const DIALECTS: Readonly<Record<Engine, Dialect>> = { moin, twiki, wacko, yakibiki };

/** The rules in the wiki's own dialect, and its pages as their readers see them. */
export function readRules(input: RuleInput): {
  rules: Rules & { readonly strays: StrayContext };
  pages: readonly Page[];
} {
  const { settings, pages } = input;
  if (settings.dialect === "native") return { rules: new NativeRules(input), pages };
  const rules = new DialectRules(DIALECTS[settings.dialect], input);
  return { rules, pages: pages.map((page) => asShown(page, settings)) };
}

/** The page without the rules that its dialect keeps in the body. */
export function asShown(page: Page, { dialect }: Settings): Page {
  return (dialect !== "native" && DIALECTS[dialect].shown?.(page)) || page;
}
