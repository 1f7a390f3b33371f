import { TooComplex } from "../../markdown/document.js";
import type { PassageRenderer } from "../../site/passages.js";
import type { CachedHtml } from "../../site/stored-page.js";
import type { BatchedPage } from "./reader.js";

/** Gives a page's passages back in the order in which they were rendered, with their HTML left in the cache. */
export function replay(page: BatchedPage): PassageRenderer<CachedHtml> {
  const passages = page.header.passages.values();
  let end = 0;
  return {
    render() {
      const { value: passage } = passages.next();
      if (passage === undefined) throw new Error("a page has more sections than were rendered");
      if (typeof passage === "string") throw new TooComplex(passage);
      const pieces = passage.pieces.map((piece) => {
        if (typeof piece !== "number") return piece;
        end += piece;
        return { kind: "cached", page, start: end - piece, length: piece } as const;
      });
      return { ...passage, pieces };
    },
  };
}
