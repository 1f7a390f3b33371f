import { planMove } from "../../dist/changes/move/move.js";
import { AT_THE_FILES } from "../../dist/changes/move/mover.js";
import { Snapshot } from "../../dist/policy/snapshot.js";
import { allPassages } from "../../dist/site/passages.js";
import { propertiesOf } from "../../dist/site/properties.js";
import { createRenderer } from "../../dist/wiki/renderer.js";

/** The plan of a move, with the wiki after it. `mover` overrides some of what one may do at the files. */
export async function moved(base, from, to, { redirects = true, ...mover } = {}) {
  const move = await planMove(base, { from, to, redirects, mover: { ...AT_THE_FILES, ...mover } });
  const head = Snapshot.of(base.storedWith(move.files));
  return { ...move, head, text: (path) => new TextDecoder().decode(head.stored.get(path)?.read()) };
}

/** By the file of each page, where the build leads each of its links and includes, in order. Null is nowhere. */
export async function destinationsIn(snapshot) {
  const { pages, linker } = await snapshot.linked();
  const { options } = createRenderer(snapshot.wiki.settings);
  const placeOf = (reference, passage) => {
    const target = linker.resolve(reference, passage).choices[0]?.option;
    return target ? (target.kind === "page" ? snapshot.pageNamed(target.path).file : target.path) : null;
  };
  return new Map(
    pages.map(({ page, passage }) => {
      const links = allPassages(passage).flatMap((each) =>
        [...each.rendered.pieces, ...(each === passage ? propertiesOf(page, options) : [])]
          .filter(({ reference }) => reference && !["", "/"].includes(reference.target))
          .map(({ reference }) => ({ typed: reference.target, place: placeOf(reference, each) })),
      );
      const includes = (snapshot.wiki.expansionOf(page)?.uses ?? [])
        .filter(({ kind }) => kind !== "setting")
        .map(({ name, exists }) => ({ typed: name, place: exists ? name : null }));
      return [page.file, [...links, ...includes]];
    }),
  );
}

/** Each link that led somewhere before a move, and no longer leads to the same thing. */
export async function strayLinks(before, from, to, { moves, head }) {
  const files = new Map(moves.map((move) => [move.from, move.to]));
  const fold = (path) => path?.toLowerCase().replaceAll(" ", "-");
  const placeNow = (path) =>
    files.get(path) ?? (fold(`${path}/`).startsWith(fold(`${from}/`)) ? to + path.slice(from.length) : path);
  const after = await destinationsIn(head);
  return [...before].flatMap(([file, links]) =>
    links.flatMap(({ typed, place }, index) => {
      const now = after.get(placeNow(file))?.[index];
      return place === null || fold(now?.place) === fold(placeNow(place))
        ? []
        : `${file}: ${typed} (now ${now?.typed}) led to ${place}, and leads to ${now?.place}`;
    }),
  );
}
