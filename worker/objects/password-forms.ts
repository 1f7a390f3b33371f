const REMEMBER_MS = 60 * 1000;

type Change = Promise<number | false | "busy">;

/** The password forms of the last minute, by a keyed hash of each. One that is sent twice acts once. */
export class PasswordForms {
  readonly #recent = new Map<string, { readonly time: number; readonly change: Change }>();

  /** What came of this form the first time, if it has been sent before. */
  find(form: string): Change | undefined {
    for (const [each, { time }] of this.#recent) if (Date.now() - time > REMEMBER_MS) this.#recent.delete(each);
    return this.#recent.get(form)?.change;
  }

  /** A form that changed nothing is forgotten, so that it can be tried again. */
  async once(form: string, act: () => Change): Change {
    const change = this.find(form) ?? act();
    if (!this.#recent.has(form)) this.#recent.set(form, { time: Date.now(), change });
    let isMade = false;
    try {
      isMade = typeof (await change) === "number";
      return await change;
    } finally {
      if (!isMade) this.#recent.delete(form);
    }
  }
}
