// A browser that blocks storage throws at its very name. The page then works, and remembers nothing.

type Store = "localStorage" | "sessionStorage";

export function recall(store: Store, key: string): string | null {
  try {
    return window[store].getItem(key);
  } catch {
    return null;
  }
}

/** Null forgets. */
export function remember(store: Store, key: string, value: string | null): void {
  try {
    if (value === null) window[store].removeItem(key);
    else window[store].setItem(key, value);
  } catch {}
}

export function keysIn(store: Store): string[] {
  try {
    return Object.keys(window[store]);
  } catch {
    return [];
  }
}
