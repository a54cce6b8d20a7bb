"""How files were read, for the planner to confirm or correct."""

from collections import Counter
from typing import Any, Literal

from pydantic import BaseModel, PrivateAttr, computed_field

from jsp.model.problem import TimeUnit
from jsp.readers.roles import COLUMN_ROLES, SHEET_ROLES

LISTED_ROWS = 200
_ROWS_IN_FAULTS = 20
_NAMES_TOLD = 20

Format = Literal["table", "workbook", "json", "benchmark"]


def option_name(option: str) -> str:
    """A key of the mapping, with the command's flag for it."""
    return f"{option} (--{option.replace('_', '-')})"


class FileAccount(BaseModel):
    """What a file turned out to be."""

    name: str
    format: Format
    encoding: str | None = None


class ColumnAccount(BaseModel):
    """What a column was taken for. `timed` says whether a unit can apply to it."""

    heading: str
    role: str
    unit: TimeUnit | None
    timed: bool


class SheetAccount(BaseModel):
    """What a sheet was taken for. `key` names it in a mapping."""

    key: str
    file: str
    name: str
    role: str
    header_row: int
    rows: int
    columns: list[ColumnAccount]
    column_roles: list[str]
    first_rows: list[list[str]]
    ignored: list[str]


class Counts(BaseModel):
    """The size of the shop."""

    jobs: int
    operations: int
    machines: int


class Assumption(BaseModel):
    """Something that the reader took to be so, and the key of the mapping that overrides it."""

    text: str
    option: str | None = None

    def __str__(self) -> str:
        return self.text + (f" To change this, set {option_name(self.option)}." if self.option else "")


class Choice(BaseModel):
    """One answer to a question."""

    value: str
    label: str


class Question(BaseModel):
    """A doubt that only the planner can settle, by setting `option` in the mapping."""

    option: str
    text: str
    choices: list[Choice]

    def __str__(self) -> str:
        values = ", ".join(f"“{choice.value}”" for choice in self.choices)
        return f"{self.text} Set {option_name(self.option)} to one of {values}."


class UnusableRow(BaseModel):
    """A row that can't be used, numbered as a spreadsheet shows it."""

    sheet: str
    row: int
    cause: str

    def __str__(self) -> str:
        return f"{self.sheet}, row {self.row}: {self.cause}."


class Account(BaseModel):
    """Everything that was understood, assumed or left open. The readers fill it in as they go."""

    ready: bool = False
    signature: str | None = None
    remember: dict[str, Any] = {}
    files: list[FileAccount] = []
    sheets: list[SheetAccount] = []
    counts: Counts | None = None
    time_unit: TimeUnit | None = None
    start: str | None = None
    timezone: str | None = None
    assumptions: list[Assumption] = []
    questions: list[Question] = []
    unusable_rows: list[UnusableRow] = []
    unusable_count: int = 0
    skip_unusable_rows: bool = False
    instances: list[str] = []
    errors: list[str] = []
    labels: dict[str, dict[str, str]] = {"sheet_roles": SHEET_ROLES, "column_roles": COLUMN_ROLES}

    _named: Counter[str | None] = PrivateAttr(default_factory=Counter)

    @computed_field  # type: ignore[prop-decorator]
    @property
    def faults(self) -> list[str]:
        """All that stands in the way of solving, as sentences."""
        faults = [*self.errors, *map(str, self.questions)]
        if self.unusable_count and not self.skip_unusable_rows:
            rows = "1 row" if self.unusable_count == 1 else f"{self.unusable_count:,} rows"
            faults += map(str, self.unusable_rows[:_ROWS_IN_FAULTS])
            faults.append(f"Mend the {rows} that can't be used, or set {option_name('skip_unusable_rows')}.")
        return faults

    def assume(self, text: str, option: str | None = None) -> None:
        """Tell the planner of an assumption, once."""
        if all(known.text != text for known in self.assumptions):
            self.assumptions.append(Assumption(text=text, option=option))

    def assume_of_name(self, text: str, option: str | None = None) -> None:
        """As `assume`, for what may hold of thousands of names: the first few stand for the rest."""
        self._named[option] += 1
        if self._named[option] <= _NAMES_TOLD:
            self.assume(text, option)
        elif self._named[option] == _NAMES_TOLD + 1:
            self.assume("More names are read in these ways than are listed here.")

    def ask(self, option: str, text: str, choices: dict[str, str]) -> None:
        """Put a question, unless one is already open on that option."""
        if all(known.option != option for known in self.questions):
            listed = [Choice(value=value, label=label) for value, label in choices.items()]
            self.questions.append(Question(option=option, text=text, choices=listed))

    def reject(self, sheet: str, row: int, cause: str) -> None:
        """Count a row that can't be used, and list it if it is among the first."""
        self.unusable_count += 1
        if len(self.unusable_rows) < LISTED_ROWS:
            self.unusable_rows.append(UnusableRow(sheet=sheet, row=row, cause=cause))
