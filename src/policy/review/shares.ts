import type { ChangeReview } from "./change-review.js";

/** A link outlives its page. Whoever puts another page at that name cannot know that an outsider would get it. */
export function checkRevivedShares(review: ChangeReview): void {
  const { base, head, changes, actor } = review;
  const live = new Set(base.wiki.shares.map(({ id }) => id));
  for (const { id, landing, expires } of head.wiki.shares) {
    const page = landing === null || live.has(id) || expires <= actor.time ? undefined : head.pageNamed(landing);
    if (!page || changes.predecessorOf(page)?.name === page.name) continue;
    if (review.restored.get(page.file)?.snapshot.wiki.shares.some((share) => share.id === id)) continue;
    const fix = "choose another name, or ask a site admin to revoke that link";
    review.requireSiteAdmin(page.file, "putting a page where an old share link leads", "", {
      fix,
      attempt: { kind: "shared_name" },
    });
  }
}
