/**
 * Wraps a task that brings something up to date. Runs never overlap, and any number of calls
 * during a run lead to one more.
 */
export function coalesce(task: () => Promise<void>, onError: (error: unknown) => void): () => void {
  let running = false;
  let wanted = false;
  const drain = async (): Promise<void> => {
    running = true;
    while (wanted) {
      wanted = false;
      await task().catch(onError);
    }
    running = false;
  };
  return () => {
    wanted = true;
    if (!running) void drain();
  };
}

/** Wraps a task so that all the calls within a time of the first lead to one run, at its end. */
export function batched(milliseconds: number, task: () => void): () => void {
  let timer: NodeJS.Timeout | undefined;
  return () => {
    timer ??= setTimeout(() => {
      timer = undefined;
      task();
    }, milliseconds);
  };
}
