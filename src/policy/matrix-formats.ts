import type { Audience } from "../acl/audiences.js";
import type { Guards } from "../acl/can.js";
import { RIGHTS, type Right } from "../acl/rights.js";
import { memoize } from "../base/collections.js";
import { csvOf } from "../base/csv.js";
import { printable, quote } from "../base/diagnostic.js";
import { shortId } from "../format/revision.js";
import type { MatrixView } from "./matrix-query.js";
import type { AccessTarget } from "./targets.js";

/** `revision` is null for the folder as it is. JSON shows all of its fields. */
export type MatrixReport = MatrixView & {
  readonly revision: { readonly commit: string; readonly date: string } | null;
};

type Cell = { readonly audience: Audience; readonly target: AccessTarget; readonly rights: readonly Right[] };

/** Each target's cells that hold some right. Pages with the same rules are worked out once. */
function cellsByTarget({ targets, audiences, rights }: MatrixView): (target: AccessTarget) => Cell[] {
  const holders = (guards: Guards): Omit<Cell, "target">[] =>
    audiences.map((audience) => ({ audience, rights: rights(audience, { guards }) })).filter((cell) => cell.rights[0]);
  const remembered = memoize(holders);
  const uses = new Map<Guards, number>();
  for (const { guards } of targets) uses.set(guards, (uses.get(guards) ?? 0) + 1);
  return (target) =>
    (uses.get(target.guards) === 1 ? holders : remembered)(target.guards).map((cell) => ({ ...cell, target }));
}

/** One block for each page, or for each audience. */
function* blocks(view: MatrixView): Generator<{ heading: string; cells: Cell[] }> {
  if (view.byPage) {
    const cellsOf = cellsByTarget(view);
    for (const target of view.targets) yield { heading: targetLabel(target), cells: cellsOf(target) };
    return;
  }
  for (const audience of view.audiences) {
    const rightsUnder = memoize((guards: Guards) => view.rights(audience, { guards }));
    const cells = view.targets.map((target) => ({ audience, target, rights: rightsUnder(target.guards) }));
    yield { heading: audienceLabel(audience, view), cells: cells.filter(({ rights }) => rights.length > 0) };
  }
}

export function* asText(report: MatrixReport): Generator<string> {
  const { revision, byPage } = report;
  if (revision) yield `At ${shortId(revision.commit)}, committed ${revision.date}\n\n`;
  if ((byPage ? report.targets : report.audiences).length === 0) yield "There is nothing of that kind to list.\n";
  for (const { heading, cells } of blocks(report)) {
    const byRights = new Map<string, string[]>();
    for (const { audience, target, rights } of cells.sort((a, b) => b.rights.length - a.rights.length)) {
      const key = rights.length === RIGHTS.length ? "every right" : rights.join(" ");
      const labels = byRights.get(key) ?? [];
      labels.push(byPage ? audienceLabel(audience, report) : targetLabel(target));
      byRights.set(key, labels);
    }
    const lines = [...byRights].flatMap(([rights, labels]) =>
      byPage ? [`  ${rights}: ${labels.join(", ")}`] : [`  ${rights}:`, ...labels.map((label) => `    ${label}`)],
    );
    const none = byPage ? "  nobody" : "  nothing";
    yield `${[heading, ...(lines.length > 0 ? lines : [none])].map(printable).join("\n")}\n`;
  }
  if (report.claims.length > 0) {
    yield `\nThe rights of a person who signs in through a provider also depend on these claims: ${printable(report.claims.join(", "))}\n`;
  }
}

export function* asCsv(report: MatrixReport): Generator<string> {
  yield csvOf([["who", "kind", "trusted", "expires", "page", "type", "line", ...report.columns]]);
  for (const { cells } of blocks(report)) {
    const rows = cells.map(({ audience, target, rights }) => {
      const who = [audience.name, audience.kind, audience.trusted ? "yes" : "no", report.expires(audience) ?? ""];
      const flags = report.columns.map((right) => (rights.includes(right) ? "yes" : "no"));
      return [...who, target.name, target.kind, String(target.line ?? ""), ...flags];
    });
    yield csvOf(rows);
  }
}

export function* asJson(report: MatrixReport): Generator<string> {
  const { revision, audiences, targets, expires } = report;
  const cellsOf = cellsByTarget(report);
  const listed = audiences.map((audience) => {
    const { id, kind, name, trusted } = audience;
    return `\n    ${JSON.stringify({ id, kind, name, trusted, expires: expires(audience), ...report.aboutLink(audience) })}`;
  });
  yield `{\n  "revision": ${JSON.stringify(revision)},\n  "audiences": [${listed.join(",")}\n  ],\n  "targets": [`;
  for (const [index, target] of targets.entries()) {
    const access = Object.fromEntries(cellsOf(target).map(({ audience, rights }) => [audience.id, rights]));
    const { kind, name, line } = target;
    yield `${index > 0 ? "," : ""}\n    ${JSON.stringify({ kind, name, line, access })}`;
  }
  yield "\n  ]\n}\n";
}

function audienceLabel(audience: Audience, { expires, aboutLink }: MatrixView): string {
  const { kind, name, trusted } = audience;
  if (kind === "share") {
    const { by, note } = aboutLink(audience);
    return `share link ${name} (until ${expires(audience)})${note ? ` for ${quote(note)}` : ""}${by ? ` by ${by}` : ""}`;
  }
  const prefix = ["group", "claim", "login"].includes(kind) ? `${kind} ` : "";
  return `${prefix}${name}${trusted ? " (by HTTP Basic)" : ""}`;
}

function targetLabel({ kind, name, line }: AccessTarget): string {
  return kind === "section" ? `${name}, the section at line ${line}` : name;
}
