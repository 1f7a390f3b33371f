import type { FilePath } from "./paths.js";

export type Place = { readonly file: FilePath; readonly line: number };

export type Diagnostic = Place & {
  readonly severity: "error" | "warning";
  /** Stable, for programs to match on. */
  readonly code: string;
  readonly cause: string;
  readonly fix: string;
};

/** Its file is a plain string, since a program outside the package cannot make a `FilePath`. */
export type PublicDiagnostic = Omit<Diagnostic, "file"> & { readonly file: string };

/** Collects diagnostics, so that one run reports them all. */
export class Report {
  readonly #found = new Map<string, Diagnostic>();
  /** The folders of mounts whose files were not read. A glob may match there, so it is not known to match nothing. */
  readonly unreadFolders: FilePath[] = [];
  /** Globs that reach beyond those folders and match nothing there. Each is a typo unless it matches inside one. */
  readonly doubtfulGlobs: DoubtfulGlob[] = [];
  /** The file of users gave none, and has an error. Each name in a rule then looks unknown, which people are not told. */
  areUsersUnread = false;

  #storedAs: ((file: FilePath) => FilePath) | undefined;

  /** For a wiki whose files are stored under other paths than they have in it. */
  nameFilesBy(storedAs: (file: FilePath) => FilePath): void {
    this.#storedAs = storedAs;
  }

  error(at: Place, code: string, cause: string, fix: string): void {
    this.add({ file: at.file, line: at.line, severity: "error", code, cause, fix });
  }

  warn(at: Place, code: string, cause: string, fix: string): void {
    this.add({ file: at.file, line: at.line, severity: "warning", code, cause, fix });
  }

  add(diagnostic: Diagnostic): void {
    this.#found.set(JSON.stringify([diagnostic.file, diagnostic.line, diagnostic.cause]), diagnostic);
  }

  get failed(): boolean {
    return [...this.#found.values()].some(({ severity }) => severity === "error");
  }

  /** As they were added, with their paths in the wiki. */
  get added(): Diagnostic[] {
    return [...this.#found.values()];
  }

  /** For people: by file and line, with the paths under which the files are stored. */
  get diagnostics(): Diagnostic[] {
    const storedAs = this.#storedAs;
    const shown = this.added.filter(({ code }) => !(this.areUsersUnread && code === "unknown-principal"));
    const named = storedAs ? shown.map((each) => ({ ...each, file: storedAs(each.file) })) : shown;
    return named.sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
  }

  throwIfFailed(): void {
    if (this.failed) throw new WikiError(this.diagnostics);
  }
}

/** The wiki has errors. `diagnostics` holds them all, and the warnings too. */
export class WikiError extends Error {
  override readonly name = "WikiError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly PublicDiagnostic[]) {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    super(errors.map(formatDiagnostic).join("\n"));
    this.diagnostics = diagnostics as readonly Diagnostic[];
  }
}

/** A change is refused for errors in what it was given, or for those that it would bring. */
export class RefusedChange extends WikiError {}

/** Something outside the wiki's files stops the work: a missing folder, a port in use. */
export class CommandError extends Error {
  // Programs that call `loadWiki` may match on this name.
  override readonly name = "Refusal";

  constructor(
    readonly reason: string,
    readonly fix: string,
  ) {
    super(`${printable(reason)}\n  fix: ${printable(fix)}`);
  }
}

// Starts with file:line because editors and terminals turn that into a link.
export function formatDiagnostic({ file, line, severity, code, cause, fix }: PublicDiagnostic): string {
  return `${printable(`${file}:${line}: ${severity}: ${cause}`)} [${code}]\n  fix: ${printable(fix)}`;
}

/** Keeps an author's text from moving the cursor or forging a line of a log. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function quote(text: string): string {
  return `"${text.length > 120 ? `${text.slice(0, 120)}…` : text}"`;
}

export function startOf(file: FilePath): Place {
  return { file, line: 1 };
}

export type DoubtfulGlob = { readonly text: string; readonly at: Place; matches(path: FilePath): boolean };
