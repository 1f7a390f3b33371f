// Follows the first tree's text into the second, whatever kind of file or part of a page it leaves and enters.

import { anyOf, type Guard } from "../../acl/guard.js";
import { groupBy, memoize } from "../../base/collections.js";
import type { FilePath } from "../../base/paths.js";
import { isInTemplateFolder } from "../../model/file-roles.js";
import type { AccessGains } from "../access-gains.js";
import { isTaken } from "./likeness.js";
import { type Phrase, phraseFinder, phrasesOf, wordsOf } from "./phrases.js";
import type { PieceKind, TextPiece } from "./pieces.js";
import type { TextReaders } from "./readers.js";
import type { TextChange } from "./text-change.js";

/** `before` admits all who could read some text anywhere, and `after` admits someone else too. */
type Widening = { readonly before: Guard; readonly after: Guard };

/** Text of an old piece that has new readers in a new one. */
export type Exposure = Widening & { readonly source: TextPiece; readonly target: TextPiece };

export type ExposureQuery = {
  readonly change: TextChange;
  readonly gains: AccessGains;
  readonly before: TextReaders;
  readonly after: TextReaders;
  /**
   * Whether the change's author can see an old piece. Of any other, only what the change removes is compared with what
   * they wrote, or they could test guesses.
   */
  isKnown(piece: TextPiece): boolean;
  /** Whether they can see the whole of its file, as in a clone. */
  isCloned(piece: TextPiece): boolean;
};

type HoldersByPhrase = ReadonlyMap<string, readonly TextPiece[]>;

/** The old phrases that a new piece holds. */
type Arrival = {
  readonly target: TextPiece;
  readonly held: ReadonlySet<string>;
  /** Which pieces held each in the file that the target's was. */
  readonly earlier: HoldersByPhrase;
  /** Those that some reader of the target could not read there. */
  readonly arrived: readonly string[];
};

/** Only site admins are shown these. */
const UNSHOWN: readonly PieceKind[] = ["rules", "unpublished", "commented-section"];
/** A phrase is traced to this many pieces at most, since one that is everywhere would take quadratic time. */
const MAX_SOURCES = 20;

/** A page or attachment that gains readers as a whole is not listed: that is a change of rules or links. */
export function findExposures(query: ExposureQuery): Exposure[] {
  return new ExposureSearch(query).run();
}

class ExposureSearch {
  readonly #readersBefore = memoize((piece: TextPiece) => this.query.before.of(piece));
  readonly #readersAfter = memoize((piece: TextPiece) => this.query.after.of(piece));
  readonly #oldByText = memoize((file: FilePath) =>
    groupBy(this.query.change.oldPiecesIn(file), (piece) => piece.text()),
  );

  readonly #wordingOf = memoize((piece: TextPiece) => {
    const phrases = this.#comparable(piece);
    return {
      phrases: new Map(phrases.map((phrase) => [phrase.key, phrase])),
      removed: new Set(this.query.change.removedFrom(piece, phrases).map(({ key }) => key)),
    };
  });

  constructor(private readonly query: ExposureQuery) {}

  run(): Exposure[] {
    const { change, gains, isKnown } = this.query;
    const targets = this.#changedAmong(change.written.filter(({ kind }) => !UNSHOWN.includes(kind)));
    if (targets.length === 0) return [];
    const anyReader = anyOf(targets.map(this.#readersAfter));
    const old = change.old().filter((piece) => isKnown(piece) || change.touches(piece));
    const sources = old
      .filter((piece) => !this.#isTemplate(piece) && gains.find(this.#readersBefore(piece), anyReader))
      .sort((a, b) => Number(change.touches(b)) - Number(change.touches(a)));
    if (sources.length === 0) return [];
    const found = [...this.#byBytes(sources, targets, old), ...this.#byWords(sources, targets, old)];
    const byTarget = [...groupBy(found, ({ target }) => target).values()];
    return byTarget.flatMap((same) => Array.from(groupBy(same, ({ source }) => source).values(), ([first]) => first));
  }

  #byBytes(sources: readonly TextPiece[], targets: readonly TextPiece[], old: readonly TextPiece[]): Exposure[] {
    const { change, isKnown, isCloned } = this.query;
    // The bytes of a page or a comment hold more than its readers are shown.
    const isKnownWhole = (piece: TextPiece): boolean => (piece.page ? isCloned(piece) : isKnown(piece));
    const byId = (pieces: readonly TextPiece[]) =>
      groupBy(
        pieces.filter((piece) => isKnownWhole(piece) || change.displaces(piece)),
        ({ id }) => id,
      );
    const [sourcesOf, holdersOf] = [byId(sources), byId(old)];
    return targets.flatMap((target) => {
      // Pages are compared with each other by their words alone, since stubs are often equal.
      const alike = (pieces: readonly TextPiece[] = []) => pieces.filter(({ page }) => !page || !target.page);
      const isComparable = target.id !== undefined && (!target.page || isCloned(target));
      const origins = isComparable ? alike(sourcesOf.get(target.id)?.slice(0, MAX_SOURCES)) : [];
      const widening = origins.length > 0 && this.#wideningIn(target, alike(holdersOf.get(target.id)));
      return widening ? origins.map((source) => ({ ...widening, source, target })) : [];
    });
  }

  #byWords(sources: readonly TextPiece[], targets: readonly TextPiece[], old: readonly TextPiece[]): Exposure[] {
    const { change, isKnown } = this.query;
    // Only phrases that the new text could hold are kept, so that a small change needs little memory.
    const vocabulary = new Set(targets.flatMap((target) => wordsOf(target.text())));
    const sourcesOf = byPhrase(sources, (source) => this.#comparable(source, vocabulary).map(({ key }) => key));
    const arrivals = this.#arrivalsOf(targets, sourcesOf);
    const exposuresAmong = (holdersOf: HoldersByPhrase): Exposure[] => {
      const distinct = memoize((key: string) =>
        this.#onePerAudience([...(holdersOf.get(key) ?? []), ...(sourcesOf.get(key) ?? [])]),
      );
      return arrivals.flatMap((arrival) => this.#exposuresIn(arrival, sourcesOf, distinct));
    };
    if (exposuresAmong(new Map()).length === 0) return [];
    // The new readers may have had these words already, anywhere in the wiki.
    const find = phraseFinder(arrivals.flatMap(({ arrived }) => arrived));
    return exposuresAmong(byPhrase(old.filter(isKnown), (piece) => find(change.textOf(piece))));
  }

  #arrivalsOf(targets: readonly TextPiece[], sourcesOf: HoldersByPhrase): Arrival[] {
    const { change, isKnown } = this.query;
    const find = phraseFinder(sourcesOf.keys());
    const phrasesIn = (old: TextPiece) => (isKnown(old) ? find(old.text()) : this.#wordingOf(old).removed);
    const holdersIn = memoize((file: FilePath) => byPhrase(change.oldPiecesIn(file), phrasesIn));
    return targets.map((target) => {
      const [file, held] = [change.earlierFileOf(target), find(target.text())];
      const earlier: HoldersByPhrase = file && held.size > 0 ? holdersIn(file) : new Map();
      const hadReaders = memoize((piece: TextPiece) => this.#hadReadersOf(piece, target));
      return { target, held, earlier, arrived: [...held].filter((key) => !earlier.get(key)?.some(hadReaders)) };
    });
  }

  #exposuresIn(
    { target, held, earlier, arrived }: Arrival,
    sourcesOf: HoldersByPhrase,
    holdersOf: (key: string) => readonly TextPiece[],
  ): Exposure[] {
    const traced = arrived.flatMap((key) => {
      // What is uncovered where it stands is exposed even if some other file has the same words.
      const uncovered = earlier.get(key)?.filter((piece) => this.#wordingOf(piece).removed.has(key)) ?? [];
      const widening = this.#wideningIn(target, uncovered.length > 0 ? uncovered : holdersOf(key));
      const origins = uncovered.length > 0 ? uncovered : (sourcesOf.get(key) ?? []);
      return widening ? origins.slice(0, MAX_SOURCES).map((source) => ({ key, source, widening })) : [];
    });
    const apart = new Set(traced.length > 0 ? phrasesOf(target.text()).map(({ key }) => key) : []);
    return [...groupBy(traced, ({ source }) => source)].flatMap(([source, found]) => {
      const exposed = found.map(({ key }) => key);
      const likeness = { source, target, ...this.#wordingOf(source), held, apart, exposed };
      return isTaken(likeness) ? { ...found[0].widening, source, target } : [];
    });
  }

  /** The phrases of an old piece that may be compared with what the change's author wrote. */
  #comparable(piece: TextPiece, vocabulary?: ReadonlySet<string>): readonly Phrase[] {
    const { change, isKnown } = this.query;
    const phrases = phrasesOf(change.textOf(piece), vocabulary);
    return isKnown(piece) ? phrases : change.removedFrom(piece, phrases);
  }

  /** An old piece that the author cannot see accounts for one new piece only, or a second could be a guess at it. */
  #changedAmong(written: readonly TextPiece[]): TextPiece[] {
    const spent = new Set<TextPiece>();
    return written.filter((target) => {
      const earlier = this.#equalsOf(target).find((old) => !spent.has(old) && this.#hadReadersOf(old, target));
      if (earlier && !this.query.isKnown(earlier)) spent.add(earlier);
      return !earlier;
    });
  }

  /** The pieces with the target's text in the file that its own was. */
  #equalsOf(target: TextPiece): readonly TextPiece[] {
    const { change } = this.query;
    const file = change.earlierFileOf(target);
    if (file === undefined) return [];
    const isPartOfPage = target.page?.file === target.file;
    return isPartOfPage
      ? (this.#oldByText(file).get(target.text()) ?? [])
      : change.oldPiecesIn(file).filter(({ id }) => id === target.id);
  }

  /** For a piece of the file that the target's was. The readers that a whole page or attachment gains do not count. */
  #hadReadersOf(earlier: TextPiece, target: TextPiece): boolean {
    const { after, gains } = this.query;
    if (earlier.kind === "attachment" && target.kind === "attachment") return true;
    const onNewPage = earlier.page && target.page ? [after.of(earlier, target.page)] : [];
    return !gains.find(anyOf([this.#readersBefore(earlier), ...onNewPage]), this.#readersAfter(target));
  }

  /** Undefined unless the target has a reader who is shown none of `holders`. */
  #wideningIn(target: TextPiece, holders: readonly TextPiece[]): Widening | undefined {
    if (holders.some((holder) => this.#staysAsHidden(holder, target))) return undefined;
    const [before, after] = [anyOf(holders.map(this.#readersBefore)), this.#readersAfter(target)];
    return this.query.gains.find(before, after) ? { before, after } : undefined;
  }

  /** A page that starts as a copy of another takes its comments and front matter along, whoever owns it. */
  #staysAsHidden(holder: TextPiece, target: TextPiece): boolean {
    const { change, gains, before, after } = this.query;
    const isCopy = holder.kind === target.kind && holder.page !== undefined && !change.touches(holder);
    return isCopy && !gains.find(before.around(holder), after.around(target));
  }

  #onePerAudience(pieces: readonly TextPiece[]): TextPiece[] {
    const { change, gains, before } = this.query;
    const keyOf = (piece: TextPiece): string =>
      [
        piece.kind,
        change.touches(piece),
        ...[this.#readersBefore(piece), before.around(piece)].map(gains.numberOf),
      ].join();
    return Array.from(groupBy(pieces, keyOf).values(), ([first]) => first);
  }

  /** A template is left out of the site because it is no page, and not because it is secret. It is there to be copied. */
  #isTemplate(piece: TextPiece): boolean {
    const isLeftOut = piece.kind === "unpublished" || piece.kind === "outside";
    return isLeftOut && isInTemplateFolder(piece.file) && !this.query.change.displaces(piece);
  }
}

function byPhrase(pieces: readonly TextPiece[], keysIn: (piece: TextPiece) => Iterable<string>): HoldersByPhrase {
  const holders = new Map<string, TextPiece[]>();
  for (const piece of pieces) {
    for (const key of keysIn(piece)) {
      const others = holders.get(key);
      if (others) others.push(piece);
      else holders.set(key, [piece]);
    }
  }
  return holders;
}
