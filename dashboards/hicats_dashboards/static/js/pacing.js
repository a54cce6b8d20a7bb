// Keeps refreshing cheap: the cores belong to the search.

/**
 * A function that asks for `task` to run. Runs never overlap, and after each comes a rest of `factor` times
 * what it took, but between `least` and `most` ms: on a busy computer a task takes long without costing more.
 * Asking with `true` cuts the rest short.
 */
export function paced(task, { least, most, factor }) {
  let [wanted, urgent, busy, endRest] = [false, false, false, null];

  async function work() {
    busy = true;
    try {
      while (wanted) {
        wanted = urgent = false;
        const began = performance.now();
        await task();
        const rest = urgent ? 0 : Math.min(Math.max(least, factor * (performance.now() - began)), most);
        await new Promise((resolve) => setTimeout(endRest = resolve, rest));
      }
    } finally {
      busy = false;
    }
  }

  return (now = false) => {
    wanted = true;
    urgent ||= now;
    if (now) endRest?.();
    if (!busy) work();
  };
}
