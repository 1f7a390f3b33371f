/** Runs a task one call at a time. Calls that come while a run is waiting to start share that run. */
export class CoalescedTask<Result> {
  #last: Promise<unknown> = Promise.resolve();
  #waiting: Promise<Result> | undefined;

  /** `task` must handle its own errors: after a rejection it is not run again. */
  constructor(private readonly task: () => Promise<Result>) {}

  /** The result of a run that starts after this call. */
  run(): Promise<Result> {
    this.#waiting ??= this.#last.then(() => {
      this.#waiting = undefined;
      return this.task();
    });
    this.#last = this.#waiting;
    return this.#waiting;
  }

  /** Resolves once the runs that have been asked for are over. */
  idle(): Promise<unknown> {
    return this.#last;
  }
}
