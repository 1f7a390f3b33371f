/** Runs tasks one at a time, in the order in which they were added. */
export class Queue {
  #last: Promise<unknown> = Promise.resolve();
  #length = 0;

  /** Counts the task that is running too. */
  get length(): number {
    return this.#length;
  }

  add<Result>(task: () => Promise<Result>): Promise<Result> {
    this.#length++;
    const turn = this.#last.then(task).finally(() => this.#length--);
    this.#last = turn.catch(() => {});
    return turn;
  }
}
