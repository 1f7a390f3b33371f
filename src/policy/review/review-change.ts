import { quote, startOf } from "../../base/diagnostic.js";
import type { Tree } from "../../model/tree.js";
import { Snapshot } from "../snapshot.js";
import { checkAccess } from "./access.js";
import { actorOf, type Person } from "./actor.js";
import { Hearing } from "./change-review.js";
import { checkComments, checkStrayComments } from "./comments.js";
import { checkFileReaders } from "./file-readers.js";
import { checkFiles } from "./files.js";
import { Ownership } from "./ownership.js";
import { checkPages } from "./pages.js";
import { checkNewKeepers } from "./parent-pages.js";
import { checkRuleFiles } from "./rule-files.js";
import { checkSections } from "./sections.js";
import { type Objection, objectionFrom, plainObjection } from "./violation.js";

/**
 * Why a person may not turn one tree into the other, by the rules of the first. None means that they may.
 * It touches nothing but the two trees, so that it gives the same answer in a hook and in the worker.
 */
export async function judge(baseTree: Tree, headTree: Tree, person: Person): Promise<Objection[]> {
  const base = Snapshot.of(baseTree);
  const actor = actorOf(base.wiki.rules.directory, person);
  if (!actor) return [unknownPerson(person?.name ?? person?.emails[0] ?? "")];

  const head = Snapshot.of(headTree);
  const hearing = new Hearing(base, head, actor);
  const [broken] = base.ruleErrors;
  if (broken && !hearing.isSiteAdmin) {
    hearing.demandSiteAdmin(broken.file, `the rules already have an error (${broken.cause}), so any change`);
    return hearing.objections.map((objection) => ({
      ...objection,
      line: broken.line,
      code: "broken-base",
      secret: true,
    }));
  }
  const errors = await head.errors();
  if (errors.length > 0) {
    // One in a file that they wrote can still quote the name of another.
    const mayNameOthers = /^(url-clash|include-)/;
    return errors.map((error) =>
      objectionFrom(error, !hearing.changes.leadingTo(error.file) || mayNameOthers.test(error.code)),
    );
  }

  checkStrayComments(hearing);
  if (hearing.isSiteAdmin) return hearing.objections;
  const ownership = new Ownership(hearing);
  const entitled = checkRuleFiles(hearing);
  const areRulesRefused = hearing.objections.length > 0;
  checkPages(hearing, ownership);
  checkSections(hearing, ownership);
  checkComments(hearing);
  await checkFiles(hearing);
  // All that follows from a rule file that is refused anyway would only bury that refusal.
  if (!areRulesRefused) {
    checkAccess(hearing, ownership, entitled);
    await checkFileReaders(hearing, ownership, entitled);
    await checkNewKeepers(hearing, ownership, entitled);
  }
  return hearing.objections.sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
}

export function unknownPerson(name: string): Objection {
  const cause = `${quote(name)} is not a user of this wiki, or is disabled`;
  return plainObjection(startOf("_users.yml"), "unknown-person", cause, "ask a site admin for an account");
}
