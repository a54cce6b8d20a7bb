"""An earlier plan in a shop's numbering."""

from collections.abc import Iterable

import numpy as np

from jsp.model.numbers import Exact, exact
from jsp.model.result import Schedule, ScheduledOperation
from jsp.search.kernels.compilation import Array
from jsp.search.shop.tables import NO_UNIT, UNPINNED, Shop, new_planned
from jsp.search.shop.ticks import Ticks
from jsp.search.shop.units import Units


class Earlier:
    """The rows of a plan that still fit a shop, whose operations have these `names`.

    Attributes
    ----------
    rows, unit, option
        By operation, in the order of the plan's list.
    wants
        By operation and need, the unit that supplied it.
    held
        For each unit of a resource, the times and operations of its holds.
    """

    def __init__(
        self, shop: Shop, plan: Schedule, names: Iterable[tuple[str, int]], machines: Units, resources: Units
    ) -> None:
        self._shop, self._resources = shop, resources
        self.rows: dict[int, ScheduledOperation] = {}
        self.unit: dict[int, int] = {}
        self.option: dict[int, int] = {}
        self.wants: dict[tuple[int, int], int] = {}
        self.held: dict[int, list[tuple[float, float, int]]] = {}
        numbers = {name: op for op, name in enumerate(names)}
        ranges = shop.operations[["first_option", "end_option"]].tolist()
        options = shop.options[["first_unit", "end_unit", "duration"]].tolist()
        for row in plan:
            op, unit = numbers.get((row.job, row.step)), machines.row(row.machine, row.unit)
            if op is None or unit is None:
                continue
            if fitting := [
                each for each in range(*ranges[op]) if options[each][0] <= unit < options[each][1]
            ]:
                self._keep(op, row, unit, sorted(fitting, key=lambda each: options[each][2]))

    def planned(self, ticks: Ticks, frozen_until: Exact) -> Array:
        """The shop's table of that name. A step that has since been pinned to another time is not in it."""
        operations, ops = self._shop.operations, list(self.rows)
        planned = new_planned(len(operations) if ops else 0)
        if not ops:
            return planned
        planned["unit"] = planned["resource"] = NO_UNIT
        planned["unit"][ops] = list(self.unit.values())
        planned["start"][ops] = ticks.array(exact(row.start) for row in self.rows.values())
        planned["end"][ops] = ticks.array(exact(row.end) for row in self.rows.values())
        # Only of steps that take no time does the list tell more than their times do.
        listed = np.zeros(len(planned), np.int64)
        listed[ops] = np.where(planned["start"][ops] == planned["end"][ops], range(len(ops)), 0)
        moments = np.column_stack([planned["start"], planned["end"], listed])
        planned["turn"] = np.unique(moments, axis=0, return_inverse=True)[1]
        planned["unit"][(operations["pin"] != UNPINNED) & (operations["pin"] != planned["start"])] = NO_UNIT
        planned["frozen"] = (planned["unit"] != NO_UNIT) & (planned["start"] < ticks.of(frozen_until))
        for (op, slot), unit in self.wants.items():
            if slot == 0:
                planned["resource"][op] = unit
        return planned

    def _keep(self, op: int, row: ScheduledOperation, unit: int, options: list[int]) -> None:
        self.rows[op], self.unit[op], self.option[op] = row, unit, options[0]
        if row.resources:
            matches = {option: self._match(row, option) for option in options}
            self.option[op] = max(options, key=lambda each: (len(matches[each]), -self._work_needs(each)))
            self.wants |= {(op, slot): resource for slot, resource in matches[self.option[op]].items()}
            for hold in row.resources:
                if (resource := self._resources.row(hold.id, hold.unit)) is not None:
                    self.held.setdefault(resource, []).append((hold.start, hold.end, op))

    def _work_needs(self, option: int) -> int:
        """An option with more than the row's holds supply is another one, however many of them match."""
        first, end = self._shop.options[["first_need", "end_need"]][option].tolist()
        return int(np.count_nonzero(~self._shop.needs["in_changeover"][first:end]))

    def _match(self, row: ScheduledOperation, option: int) -> dict[int, int]:
        """Which of a row's holds supply which of an option's needs."""
        shop, matches = self._shop, {}
        stages = row.work_holds, row.changeover_holds
        held = [[self._resources.row(hold.id, hold.unit) for hold in holds] for holds in stages]
        needs = shop.needs[shop.options["first_need"][option] : shop.options["end_need"][option]]
        for slot, (_, first, end, in_changeover) in enumerate(needs.tolist()):
            able = shop.suppliers[first:end].tolist()
            if (unit := next((unit for unit in held[in_changeover] if unit in able), None)) is not None:
                matches[slot] = unit
                held[in_changeover].remove(unit)
        return matches
