import { RIGHTS, type Right } from "../acl/rights.js";
import { printable } from "../wiki/diagnostic.js";
import type { Audience } from "./audiences.js";
import type { MatrixView } from "./matrix-query.js";
import type { Revision } from "./open.js";
import type { Target } from "./targets.js";

export type MatrixReport = MatrixView & { readonly revision: Revision | null };

type Cell = { readonly audience: Audience; readonly target: Target; readonly rights: readonly Right[] };

/** The cells that hold some right, in one block for each page or each audience. */
function* blocks(view: MatrixView): Generator<{ heading: string; cells: Cell[] }> {
  const cell = (audience: Audience, target: Target): Cell[] => {
    const rights = view.rights(audience, target);
    return rights.length > 0 ? [{ audience, target, rights }] : [];
  };
  const { byPage, targets, audiences } = view;
  for (const target of byPage ? targets : []) {
    yield { heading: targetLabel(target), cells: audiences.flatMap((audience) => cell(audience, target)) };
  }
  for (const audience of byPage ? [] : audiences) {
    yield { heading: audienceLabel(audience, view), cells: targets.flatMap((target) => cell(audience, target)) };
  }
}

export function* asText(report: MatrixReport): Generator<string> {
  const { revision, byPage } = report;
  if (revision) yield `At ${revision.commit.slice(0, 12)}, committed ${revision.date}\n\n`;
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
}

export function* asCsv(report: MatrixReport): Generator<string> {
  const row = (cells: readonly string[]): string => `${cells.map(csvCell).join(",")}\r\n`;
  yield row(["who", "kind", "trusted", "expires", "page", "type", "line", ...report.columns]);
  for (const { cells } of blocks(report)) {
    const rows = cells.map(({ audience, target, rights }) => {
      const who = [audience.name, audience.kind, audience.trusted ? "yes" : "no", report.expires(audience) ?? ""];
      const flags = report.columns.map((right) => (rights.includes(right) ? "yes" : "no"));
      return row([...who, target.name, target.kind, String(target.line ?? ""), ...flags]);
    });
    yield rows.join("");
  }
}

export function* asJson({ revision, audiences, targets, rights, expires }: MatrixReport): Generator<string> {
  const listed = audiences.map((audience) => {
    const { id, kind, name, trusted } = audience;
    return `\n    ${JSON.stringify({ id, kind, name, trusted, expires: expires(audience) })}`;
  });
  yield `{\n  "revision": ${JSON.stringify(revision)},\n  "audiences": [${listed.join(",")}\n  ],\n  "targets": [`;
  for (const [index, target] of targets.entries()) {
    const held = audiences.map((audience) => [audience.id, rights(audience, target)] as const);
    const access = Object.fromEntries(held.filter(([, list]) => list.length > 0));
    const { kind, name, line } = target;
    yield `${index > 0 ? "," : ""}\n    ${JSON.stringify({ kind, name, line, access })}`;
  }
  yield "\n  ]\n}\n";
}

/** A spreadsheet runs a cell that starts like a formula, and in many countries it starts a cell at a semicolon too. */
function csvCell(text: string): string {
  const inert = printable(text).replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function audienceLabel(audience: Audience, { expires }: MatrixView): string {
  const { kind, name, trusted } = audience;
  if (kind === "share") return `share link ${name} (until ${expires(audience)})`;
  const prefix = ["group", "claim", "login"].includes(kind) ? `${kind} ` : "";
  return `${prefix}${name}${trusted ? " (by HTTP Basic)" : ""}`;
}

function targetLabel({ kind, name, line }: Target): string {
  return kind === "section" ? `${name}, the section at line ${line}` : name;
}
