// The theme's scheme.js: the switch for light and dark. It rewrites each `prefers-color-scheme` query, so that a wiki's
// own styles and pictures follow the switch as they follow the system.

import { all } from "./dom.js";
import { recall, remember } from "./storage.js";

const KEY = "gatefold-scheme";
const QUERY = /\(\s*prefers-color-scheme\s*:\s*(light|dark)\s*\)/gi;
const [TRUE, FALSE] = ["(width >= 0px)", "(width < 0px)"];

const system = matchMedia("(prefers-color-scheme: dark)");
const systemScheme = (): string => (system.matches ? "dark" : "light");
const asWritten = new WeakMap<object, string>();
let chosen = recall("localStorage", KEY);

function rewritten(owner: object, query: string): string {
  const written = asWritten.get(owner) ?? query;
  asWritten.set(owner, written);
  return chosen ? written.replace(QUERY, (_, scheme: string) => (scheme === chosen ? TRUE : FALSE)) : written;
}

function applyTo(rules: CSSRuleList): void {
  for (const rule of rules) {
    if (rule instanceof CSSMediaRule) {
      const query = rewritten(rule, rule.media.mediaText);
      if (query !== rule.media.mediaText) rule.media.mediaText = query;
    }
    if (rule instanceof CSSConditionRule) applyTo(rule.cssRules);
  }
}

function apply(): void {
  const root = document.documentElement;
  root.dataset.scheme = chosen ?? systemScheme();
  root.style.colorScheme = chosen ?? "";
  for (const { cssRules } of [...document.styleSheets].filter(({ href }) => href?.startsWith(`${location.origin}/`)))
    applyTo(cssRules);
  for (const source of all<HTMLSourceElement>("source[media]")) source.media = rewritten(source, source.media);
  for (const button of all("button.scheme")) button.ariaPressed = String(root.dataset.scheme === "dark");
}

apply();
addEventListener("DOMContentLoaded", apply);
system.addEventListener("change", apply);
addEventListener("click", ({ target }) => {
  if (!(target instanceof Element && target.matches("button.scheme"))) return;
  const other = document.documentElement.dataset.scheme === "dark" ? "light" : "dark";
  // Switching back to the system's scheme follows the system again.
  chosen = other === systemScheme() ? null : other;
  remember("localStorage", KEY, chosen);
  apply();
});
