const PAUSE_MS = 400;

/** Gives a function that has `work` run after a pause in its calls. One runs at a time, so no old answer replaces a newer. */
export function afterPause(work: () => Promise<void>): (pause?: number) => void {
  let queue = Promise.resolve();
  let timer: number | undefined;
  return (pause = PAUSE_MS) => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      queue = queue.then(work, work);
    }, pause);
  };
}
