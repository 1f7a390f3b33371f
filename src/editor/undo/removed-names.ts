// A deleted page may name users and groups that have been removed since. Taking a name out of its rules could widen them,
// so the names come back instead, and admit nobody.

import { quote } from "../../base/diagnostic.js";
import { foldName } from "../../base/names.js";
import { createGroup } from "../../changes/groups/change.js";
import { addDisabledUser } from "../../changes/users/disable.js";
import type { Overlay } from "../../model/overlay.js";
import type { Source } from "../../model/source.js";
import { treeSource } from "../../model/tree.js";
import { Snapshot } from "../../policy/snapshot.js";
import { refusingSafely } from "../access/refusals.js";
import type { EditContext } from "../edit-context.js";

export type RemovedNames = { readonly names: readonly string[]; readonly files: Overlay };

/** A disabled user or an empty group for each name of the commit `earlier` that the `restored` files cannot do without. */
export async function removedNamesIn(context: EditContext, restored: Overlay, earlier: string): Promise<RemovedNames> {
  const { snapshot, wiki } = context;
  const errors = Snapshot.of(snapshot.storedWith(restored)).ruleErrors;
  const causes = errors.flatMap(({ code, cause }) => (code === "unknown-principal" ? foldName(cause) : []));
  const isMissed = ({ name }: { readonly name: string }): boolean =>
    !wiki.rules.isPrincipal(name) && causes.some((cause) => cause.endsWith(foldName(quote(name))));
  const { users, groups } = (await context.snapshotAt(earlier)).wiki.rules.directory;
  const steps = [
    ...users.filter(isMissed).map(({ name }) => ({ name, add: addDisabledUser })),
    ...groups.filter(isMissed).map(({ name }) => ({ name, add: addEmptyGroup })),
  ];
  let files: Overlay = new Map();
  for (const { name, add } of steps) {
    const added = await refusingSafely(context, async () => add(treeSource(snapshot.storedWith(files)), name));
    files = new Map([...files, ...added]);
  }
  return { names: steps.map(({ name }) => name), files };
}

async function addEmptyGroup(source: Source, group: string): Promise<Overlay> {
  return (await createGroup(source, { group })).files;
}
