import { type Cited, placeOf, type Reason, spell } from "../acl/explain.js";
import { verbOf } from "../acl/rights.js";
import type { SectionVerdict } from "../acl/verdict.js";
import { printable } from "../base/diagnostic.js";
import type { Explained } from "./explain.js";

/** An attachment has a reason for each page that shows it, which may be thousands. */
const REASONS_SHOWN = 10;

export function formatExplanation(explained: Explained): string {
  const { kind, name, visitor, right, allowed, allowedWhen, checks, sections, unlessClaims } = explained;
  const lines = [
    `${allowed ? "allowed" : "denied"}: ${visitor} ${allowed ? "may" : "may not"} ${verbOf(right)} ${name}`,
  ];
  if (allowedWhen) lines.push(`This changes with time: allowed ${allowedWhen.join(", and ")}.`);
  if (unlessClaims.length > 0) {
    lines.push(
      `But they ${allowed ? "may not" : "may"} if they sign in with the claim ${unlessClaims.join(" or ")}. Ask with --claim.`,
    );
  }
  if (kind === "unpublished file") lines.push("No page refers to this file, so it is not published.");
  if (kind === "attachment")
    lines.push("A file is for those who read a passage that refers to it, and pass the rules of its place.");
  for (const check of kind === "unpublished file" ? [] : checks) {
    const why = check.right === right ? "" : ", which every action needs";
    lines.push("", `${check.right}${why}: ${check.allowed ? "allowed" : "denied"}`);
    lines.push(...check.reasons.slice(0, REASONS_SHOWN).flatMap(reasonLines));
    const more = check.reasons.length - REASONS_SHOWN;
    if (more > 0) lines.push(`  and ${more} more; --format json lists them all`);
  }
  if (sections.length > 0) lines.push("", "sections:", ...sections.map(sectionLine));
  return lines.map(printable).join("\n");
}

function reasonLines({ allowed, rule, leftOut, chain, passedOver, exceptions, overruled }: Reason): string[] {
  const line = (label: string, text: string): string => `  ${label.padEnd(13)}${text}`;
  const others = passedOver.filter((other) => !leftOut || !rule || citation(other) !== citation(rule));
  return [
    line(leftOut ? "not named by" : allowed ? "allowed by" : "denied by", rule ? citation(rule) : "any rule"),
    ...(chain.length > 1 ? [line("through", chain.map(spell).join(" → "))] : []),
    ...exceptions.map(({ group, except }) => line("left out of", `${spell(group)}, by except: ${spell(except)}`)),
    ...others.map((other) => line("passed over", citation(other))),
    ...overruled.map((other) => line("overrules", citation(other))),
  ];
}

function sectionLine({ line, depth, shown, allowed, reasons: [reason] }: SectionVerdict): string {
  const through = reason && reason.chain.length > 1 ? `, through ${reason.chain.map(spell).join(" → ")}` : "";
  const why = allowed && !shown ? "what is around it is hidden" : `${reason?.rule?.text ?? "only nobody"}${through}`;
  return `  ${"  ".repeat(depth)}line ${line}: ${shown ? "shown" : "hidden"} (${why})`;
}

export function citation(rule: Cited): string {
  return `${placeOf(rule) ?? "(built in)"}  ${rule.text}`;
}
