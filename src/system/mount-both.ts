import type { Diagnostic } from "../base/diagnostic.js";
import type { Pins } from "../format/revision.js";
import type { Mount } from "../model/mount.js";
import { isMounted } from "../model/mount.js";
import { type Tree, treeSource } from "../model/tree.js";
import { mountsIn } from "../wiki/mounts/mount-tree.js";
import { Mounting, type MountOptions } from "./mounting.js";

type Pair = { readonly base: Tree; readonly head: Tree };
type Compared = Pair & { readonly closed: readonly Mount[]; readonly warnings: readonly Diagnostic[] };

/** Two sides of a diff with their mounts, each at its tip unless it is pinned. A checkout stands in on the newer side. */
export function mountBoth(trees: Pair, [older, newer]: readonly [Pins, Pins], options: MountOptions): Compared {
  const mounting = new Mounting({ ...options, pins: newer });
  const [base, head] = [
    new Mounting({ ...options, pins: older, local: {} }).tree(trees.base),
    mounting.tree(trees.head),
  ];
  const source = treeSource(head);
  const closed = mountsIn(source).filter((mount) => !isMounted(source, mount));
  return { base, head, closed, warnings: mounting.warnings };
}
