export interface Sight {
  readonly isInSight: boolean;
  /** Runs the task now rather than at its time. */
  hurry(): void;
}

/** Repeats `task` while `root` can be seen: its sidebar tab is the open one, in a browser tab that is shown. */
export function whileInSight(
  root: HTMLElement,
  interval: number,
  task: () => Promise<void>,
  onLeave?: () => void,
): Sight {
  let isInSight = false;
  let timer: number | undefined;

  function run(): void {
    clearTimeout(timer);
    if (!isInSight) return;
    void task().finally(() => {
      clearTimeout(timer);
      timer = window.setTimeout(run, interval);
    });
  }

  function check(): void {
    const was = isInSight;
    isInSight = !document.hidden && root.offsetWidth > 0;
    if (isInSight !== was) run();
    if (was && !isInSight) onLeave?.();
  }

  new ResizeObserver(check).observe(root);
  document.addEventListener('visibilitychange', check);
  return {
    get isInSight() {
      return isInSight;
    },
    hurry: run,
  };
}
