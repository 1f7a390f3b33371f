// What goes with a move: its entry in `_moved.yml`, and the share links that follow what they open.

import { dequal } from "dequal";
import { quote, Report, startOf } from "../../base/diagnostic.js";
import { filePath, foldersAbove, foldPath, pageName, pageNameOf } from "../../base/paths.js";
import { RIGHT_FOR } from "../../format/actions.js";
import { MOVES_FILE } from "../../model/file-roles.js";
import { isWithin } from "../../model/mount.js";
import { withPrefix } from "../../model/move-log.js";
import { readShares, type Share } from "../../wiki/shares.js";
import type { Snapshot } from "../snapshot.js";
import type { ChangeReview } from "./change-review.js";

/** An entry that comes or goes with a move is judged by that move. Any other needs `rename` where it leads. */
export function checkMoveLog(review: ChangeReview): void {
  const { base, head, changes } = review;
  const file = changes.all.find(({ role }) => role === "moves")?.file ?? MOVES_FILE;
  const paths = changes.all.flatMap(({ from, to }) => (from === to ? [] : [from ?? [], to ?? []].flat()));
  const changed = new Set(
    paths.map((path) => foldPath(pageNameOf(path))).flatMap((key) => [key, ...foldersAbove(key)]),
  );
  const [before, after] = [base.wiki.moveLog, head.wiki.moveLog];
  for (const { from, to } of [...after.without(before).moves, ...before.without(after).moves]) {
    if (changed.has(foldPath(to))) continue;
    const doing = `changing whether ${quote(from)} leads to ${quote(to)}`;
    review.require({ at: startOf(file), doing, on: review.page(pageName(to)), rights: [RIGHT_FOR.rename] });
  }
}

/** Whether `_shares.yml` changes only so that each link follows the page or folder that it opened. */
export function sharesOnlyFollowMoves(review: ChangeReview): boolean {
  const sharesOf = ({ wiki }: Snapshot): Share[] => readShares(wiki.source, wiki.listing.shares[0], new Report());
  const [before, after] = [sharesOf(review.base), sharesOf(review.head)];
  const isSameShare = (old: Share, now: Share | undefined): boolean =>
    now !== undefined &&
    dequal({ ...old, at: now.at, target: now.target }, now) &&
    (old.target === now.target || hasMoved(review, old, now.target));
  return (
    before.length === after.length &&
    before.some(({ target }, index) => target !== after[index]?.target) &&
    before.every((old, index) => isSameShare(old, after[index]))
  );
}

/** `checkAccess` judges whatever else the link would open there. */
function hasMoved({ base, changes }: ChangeReview, { kind, target }: Share, to: string): boolean {
  const pages = base.wiki.pages.filter(({ name }) =>
    kind === "page" ? foldPath(name) === foldPath(target) : isWithin(foldPath(name), filePath(target)),
  );
  return (
    kind !== "token" &&
    pages.length > 0 &&
    pages.every(
      (page) => foldPath(changes.successorOf(page)?.name ?? "") === foldPath(withPrefix(page.name, target, to)),
    )
  );
}
