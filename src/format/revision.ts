// A wiki with mounts is at one commit of each repository. Its revision is written like `4be1…,hr=90c2…`.

/** The commit of each mounted repository, by its folder. */
export type Pins = Readonly<Record<string, string>>;

export function nameOfRevision({ commit, mounts = {} }: { readonly commit: string; readonly mounts?: Pins }): string {
  return [commit, ...Object.entries(mounts).map(([folder, pinned]) => `${folder}=${pinned}`)].join(",");
}

export function splitRevision(text: string): { outer: string; pins: Pins } {
  const [outer = "", ...rest] = text.split(/,(?=[^,=]+=)/);
  return { outer, pins: Object.fromEntries(rest.map((pin) => pin.split(/=(.*)/s))) };
}

/** A commit's id as messages show it. */
export function shortId(commit: string): string {
  return commit.slice(0, 12);
}
