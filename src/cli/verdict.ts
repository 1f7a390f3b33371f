import { formatObjection, type Objection } from "../policy/review/violation.js";
import { count } from "./terminal.js";

const OBJECTIONS_SHOWN = 50;

export function describeRefusal(objections: readonly Objection[]): string {
  const unshown = objections.length - OBJECTIONS_SHOWN;
  return [
    ...objections.slice(0, OBJECTIONS_SHOWN).map(formatObjection),
    ...(unshown > 0 ? [`${count(unshown, "more objection")}; \`gatefold guard --format json\` lists them all.`] : []),
    `Refused, with ${count(objections.length, "objection")}.`,
  ].join("\n");
}
