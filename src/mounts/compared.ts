import type { Diagnostic } from "../wiki/diagnostic.js";
import { type Tree, treeSource } from "../wiki/tree-source.js";
import { isMounted, mountsIn } from "./graft.js";
import type { Mount } from "./mount.js";
import { Mounting, type MountOptions } from "./mounting.js";
import type { Pins } from "./revision.js";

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
