"""What a sheet or a column can be taken for, and a planner's words for each."""

IGNORE = "ignore"

SHEET_ROLES = {
    "operations": "Operations, one a row",
    "orders": "Orders",
    "routings": "Routings by product",
    "job_matrix": "Times: orders down, machines across",
    "sequence_matrix": "Machine sequence of each order",
    "time_matrix": "Times that go with the machine sequence",
    "machines": "Machines",
    "shifts": "Shifts",
    "holidays": "Holidays",
    "downtime": "Downtime",
    "changeovers": "Changeovers, one a row",
    "changeover_matrix": "Changeovers: from down, to across",
    "settings": "Settings",
    IGNORE: "Not used",
}

COLUMN_ROLES = {
    "job": "Order",
    "product": "Product",
    "step": "Step number",
    "operation": "Operation name",
    "machine": "Machine",
    "alternative": "Alternative machine",
    "duration": "Duration",
    "total_time": "Duration with setup",
    "setup_time": "Setup time",
    "piece_time": "Time per piece",
    "rate": "Pieces per unit of time",
    "base_quantity": "Pieces that the time is for",
    "quantity": "Quantity",
    "unit": "Unit of time",
    "lag": "Wait afterwards",
    "splittable": "May pause",
    "pin_start": "Pinned start",
    "pin_machine": "Pinned machine",
    "pin_unit": "Pinned unit",
    "family": "Family",
    "release": "Release",
    "due": "Due",
    "weight": "Weight of lateness",
    "priority": "Priority",
    "after": "After orders",
    "capacity": "Identical units",
    "calendar": "Calendar",
    "initial_family": "Initial family",
    "days": "Weekdays",
    "date": "Date",
    "from": "From",
    "to": "To",
    "break_from": "Break from",
    "break_to": "Break to",
    IGNORE: "Not used",
}

WORK_TIMES = ("total_time", "duration", "piece_time", "rate", "setup_time")
DURATIONS = (*WORK_TIMES, "lag")
MOMENTS = ("release", "due", "pin_start", "date", "from", "to")
NUMBERS = (*DURATIONS, "quantity", "base_quantity", "weight")
ORDER_FACTS = ("quantity", "release", "due", "weight", "priority", "after", "family")

_STEP = ("step", "machine", "alternative", "operation", *DURATIONS, "base_quantity", "unit", "splittable")
_PINS = ("pin_start", "pin_machine", "pin_unit")

# Where a heading could have two roles, the one listed first takes it.
COLUMNS_OF = {
    "operations": ("job", "product", *_STEP, *_PINS, *ORDER_FACTS),
    "routings": ("product", *_STEP, "family"),
    "orders": ("job", "product", *ORDER_FACTS),
    "job_matrix": ("job", "duration", *ORDER_FACTS),
    "sequence_matrix": ("job", "machine", *ORDER_FACTS),
    "time_matrix": ("job", "duration", *ORDER_FACTS),
    "machines": ("machine", "capacity", "calendar", "initial_family"),
    "shifts": ("days", "from", "to", "break_from", "break_to", "calendar", "machine"),
    "holidays": ("date", "to", "calendar"),
    "downtime": ("machine", "from", "to", "date"),
    "changeovers": ("from", "to", "duration", "unit", "machine"),
    "changeover_matrix": ("from", "duration", "machine"),
    "settings": (),
    IGNORE: (),
}

# The role of a matrix's labels, and of all the columns of its body.
MATRICES = {
    "job_matrix": ("job", "duration"),
    "sequence_matrix": ("job", "machine"),
    "time_matrix": ("job", "duration"),
    "changeover_matrix": ("from", "duration"),
}

# A sheet needs one column from each group.
_TIME = ("duration", "total_time", "piece_time", "rate")
NEEDS: dict[str, tuple[tuple[str, ...], ...]] = {
    "operations": (("job",), ("machine",), _TIME),
    "routings": (("product",), ("machine",), _TIME),
    "shifts": (("days",), ("from",), ("to",)),
    "changeovers": (("from",), ("to",), ("duration",)),
    "downtime": (("machine",), ("from",), ("to",)),
    "orders": (("job", "product"),),
    "machines": (("machine",),),
    "holidays": (("date",),),
} | {role: ((body,),) for role, (_, body) in MATRICES.items()}
