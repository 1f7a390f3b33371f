import { TooComplex } from "../../markdown/document.js";
import type { PassageRenderer } from "../../site/passages.js";
import type { CachedHtml } from "../../site/segments.js";
import type { BatchedPage } from "./batch.js";

/** Gives a page's passages back in the order in which they were rendered, with their HTML left in the cache. */
export function replay(page: BatchedPage): PassageRenderer<CachedHtml> {
  const passages = page.about.passages.values();
  let end = 0;
  return {
    render() {
      const { value: passage } = passages.next();
      if (passage === undefined) throw new Error("a page has more sections than were rendered");
      if (typeof passage === "string") throw new TooComplex(passage);
      const pieces = passage.pieces.map((piece) => {
        if (typeof piece !== "number") return piece;
        end += piece;
        return { kind: "kept", page, start: end - piece, length: piece } as const;
      });
      return { ...passage, pieces };
    },
  };
}
