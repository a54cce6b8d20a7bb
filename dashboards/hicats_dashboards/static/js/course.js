// The course of a search (see run_course.py): its `generations`, its better `plans`, and its `seconds` so far.

const MOST_POINTS = 400;

/** Points evenly spread over time, with the first and the last, however many there have been. */
export function thinned(points) {
  if (points.length <= MOST_POINTS) return points;
  // Slots that double in length leave the points kept so far where they are.
  const slot = 2 ** Math.ceil(Math.log2(points.at(-1).seconds / MOST_POINTS || 1));
  const slotOf = (point) => point && Math.floor(point.seconds / slot);
  return points.filter((point, index) => index === 0 || slotOf(point) !== slotOf(points[index + 1]));
}

/** The best plan and the bound at each moment. A plan is announced a little after a generation may know a better one. */
export function records({ generations, plans, seconds: now }) {
  let [best, bound] = [null, 0];
  const points = [...generations, ...plans].sort((one, other) => one.seconds - other.seconds);
  if (points.at(-1)?.seconds < now) points.push({ seconds: now });
  return points.map((point) => {
    if (point.best != null) best = Math.min(best ?? Infinity, point.best);
    bound = Math.max(bound, point.lower_bound ?? 0);
    return { ...point, best, lower_bound: bound };
  });
}
