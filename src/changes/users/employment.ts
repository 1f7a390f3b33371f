// HR systems export those who have left along with everyone else, and mark them in a column.

import { foldKey } from "../../model/yaml.js";

/** What a row says that bears on whether to invite its person. `text` is like `Status: Terminated`. */
export type Employment = { readonly kind: "left" | "doubtful"; readonly text: string };

const STATUS_HEADER = /^(status|(employment|employee|worker|work|job|hr|staff|account|user|position)(status|state))$/;
/** Headers over a yes or a no. */
const PRESENT_HEADER = /^(is)?(active|enabled|employed|accountenabled)$/;
const GONE_HEADER = /^(is)?(terminated|disabled|inactive|suspended|leaver)$/;

const LEFT =
  /^(terminated|termed|inactive|notactive|left|leaver|resigned|retired|former|exemployee|disabled|suspended|deactivated|deprovisioned|deleted|deceased|offboarded|separated|dismissed|departed|ended|withdrawn)/;
const PRESENT =
  /^(active|employed|employee|current|enabled|hired|new|onboarding|fulltime|parttime|permanent|regular|contract|intern|temp)/;
const [YES, NO] = [/^(yes|y|true|1|x)$/, /^(no|n|false|0)$/];

export function isEmploymentHeader(header: string): boolean {
  return [STATUS_HEADER, PRESENT_HEADER, GONE_HEADER].some((pattern) => pattern.test(wordOf(header)));
}

/** From the cells that are not otherwise read. Undefined if nothing in them speaks against inviting the person. */
export function employmentIn(cells: readonly (readonly [header: string, cell: string])[]): Employment | undefined {
  const found = cells.flatMap(([header, cell]) => {
    const kind = kindOf(wordOf(header), wordOf(cell));
    return kind ? { kind, text: `${header}: ${cell}` } : [];
  });
  return found.find(({ kind }) => kind === "left") ?? found[0];
}

function kindOf(header: string, value: string): Employment["kind"] | undefined {
  if (value === "") return undefined;
  const judge = (left: RegExp, present: RegExp) =>
    left.test(value) ? "left" : present.test(value) ? undefined : "doubtful";
  if (STATUS_HEADER.test(header)) return judge(LEFT, PRESENT);
  if (PRESENT_HEADER.test(header)) return LEFT.test(value) ? "left" : PRESENT.test(value) ? undefined : judge(NO, YES);
  if (GONE_HEADER.test(header)) return judge(YES, NO);
  return value === "terminated" ? "left" : undefined;
}

function wordOf(text: string): string {
  return foldKey(text).replace(/[^\p{L}\p{N}]/gu, "");
}
