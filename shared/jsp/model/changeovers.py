"""Which changeover a machine needs between two families."""

from jsp.model.problem import ANY, Problem, Setup


class Changeovers:
    """A problem's `setups`. The row with the most names wins; on a tie, machine beats from beats to."""

    def __init__(self, problem: Problem) -> None:
        self._durations = {
            (row.machine, row.from_family, row.to_family): row.duration for row in problem.setups
        }
        self._rows: dict[str, list[Setup]] = {}
        for row in problem.setups:
            self._rows.setdefault(row.machine, []).append(row)

    def between(self, machine_id: str, from_family: str | None, to_family: str | None) -> float:
        """The open time needed. None is needed if either side has no family."""
        if from_family is None or to_family is None:
            return 0
        keys = [(machine_id, from_family, to_family), (ANY, from_family, to_family)]
        if from_family != to_family:
            keys[1:1] = (machine_id, from_family, ANY), (machine_id, ANY, to_family)
            keys += (machine_id, ANY, ANY), (ANY, from_family, ANY), (ANY, ANY, to_family), (ANY, ANY, ANY)
        for key in keys:
            if key in self._durations:
                return self._durations[key]
        return 0

    def rules(self, machine_id: str) -> list[Setup]:
        """The rows that apply to a machine, least specific first, so that later ones override."""
        return sorted(self._rows.get(ANY, []) + self._rows.get(machine_id, []), key=_specificity)


def _specificity(row: Setup) -> tuple[int, ...]:
    named = row.machine != ANY, row.from_family != ANY, row.to_family != ANY
    return sum(named), *named
