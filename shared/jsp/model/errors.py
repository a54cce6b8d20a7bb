"""The errors that the library raises on purpose."""


class InputError(ValueError):
    """The input can't be used. `faults` names every cause found, in a planner's words."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(self.faults)


class NoPlanError(InputError):
    """The search ended without a plan that keeps every rule. `faults` names the pins that it missed."""


class BrokenRuleError(ValueError):
    """A schedule breaks a rule of its problem. The message names the rule and the operations."""
