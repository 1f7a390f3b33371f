import { principalsIn } from "../acl/bounds.js";
import { effectiveGuard } from "../acl/can.js";
import { Explainer, placeOf } from "../acl/explain.js";
import { allOf, anyoneOf, type Guard, not } from "../acl/guard.js";
import { GuardTable } from "../acl/guard-table.js";
import { verbOf } from "../acl/rights.js";
import { withFacts } from "../acl/user-directory.js";
import type { Witness } from "../acl/visitor-search.js";
import { quote, type Report } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import { fromNowOn } from "../base/time-window.js";
import { describeWhen } from "../base/when.js";
import type { Rules } from "../model/rules.js";
import { anyAdmin } from "../model/rules.js";
import type { Expectation } from "./expectation-reader.js";
import { isLink } from "./share-rules.js";
import type { WikiModel } from "./wiki.js";

type Subject = { readonly name: string; readonly guard: Guard };

/** Reports each assertion that some possible visitor breaks on some page, now or at any time to come. */
export function checkExpectedPages(wiki: WikiModel, report: Report): void {
  const { expectations, pages, rules } = wiki;
  for (const expectation of expectations) {
    const { at, kind, who, right, covers } = expectation;
    const subjects = pages
      .filter(({ file }) => covers(file))
      .map(({ name }) => ({ name, guard: effectiveGuard(right, (each) => rules.guard(name, each)) }));
    check(expectation, subjects, wiki, report);

    const named = who.filter((each) => each !== "share-links");
    // Not an error, since disabling someone who has left must never stop a build.
    if (kind !== "only" && named.length === who.length && !rules.directory.findVisitor(anyoneOf(named), fromNowOn())) {
      report.warn(at, "idle-expectation", "this holds only because it is about nobody", "name others, or remove it");
    }
  }
}

export function checkExpectedFiles(wiki: WikiModel, attachments: ReadonlyMap<FilePath, Guard>, report: Report): void {
  for (const expectation of wiki.expectations.filter(({ right }) => right === "read")) {
    const subjects = [...attachments].flatMap(([name, guard]) => (expectation.covers(name) ? [{ name, guard }] : []));
    check(expectation, subjects, wiki, report);
  }
}

function check(
  expectation: Expectation,
  subjects: readonly Subject[],
  { rules, settings }: WikiModel,
  report: Report,
): void {
  const toCome = fromNowOn();
  const table = new GuardTable();
  const witnesses = new Map<number, Witness | undefined>();
  const broken = subjects.flatMap((subject) => {
    const number = table.add(subject.guard);
    if (!witnesses.has(number)) {
      witnesses.set(number, rules.directory.findVisitor(counterExamples(expectation, subject.guard, rules), toCome));
    }
    const witness = witnesses.get(number);
    return witness ? [{ ...subject, witness }] : [];
  });
  const [first] = broken;
  if (!first) return;
  const { at, kind, right } = expectation;
  const action = `${kind === "can" ? "may not" : "may"} ${verbOf(right)} ${quote(first.name)}`;
  const others = broken.length > 1 ? `; it fails for ${broken.length - 1} more too` : "";
  const cause = `this does not hold: ${first.witness.description} ${action}${describeWhen(first.witness.time, toCome.from, settings.timezone)}${others}`;
  report.error(at, "unmet-expectation", cause, `change ${ruleToChange(first, rules)}, or this assertion`);
}

/** Admits the visitors who break the assertion. */
function counterExamples({ kind, who }: Expectation, guard: Guard, rules: Rules): Guard {
  const named = anyoneOf(
    who.flatMap((each) => (each === "share-links" ? [...principalsIn(guard)].filter(isLink) : each)),
  );
  if (kind === "only") return allOf([guard, not(named), not(anyAdmin(rules))]);
  return allOf([named, kind === "can" ? not(guard) : guard]);
}

function ruleToChange(
  { guard, witness: { person, facts, time } }: Subject & { witness: Witness },
  rules: Rules,
): string {
  if (!person) return "the rules";
  const { directory } = rules;
  const explainer = new Explainer(directory.graph, withFacts(directory.ownPrincipals(person, time), facts), time);
  const rule = explainer.explain(guard).reasons[0]?.rule;
  return rule ? `the rule \`${rule.text}\`${rule.at ? ` at ${placeOf(rule)}` : ""}` : "the rules";
}
