"""Activities, what they build, how late they are, and what a revision changed."""

from sitesupply.logistics.tables.catalog.demand import (
    ACTIVITY,
    ACTIVITY_ID,
    DEMAND,
    FINISH,
    MATERIAL,
    SITE,
    START,
    UNIT,
)
from sitesupply.logistics.tables.schema import Column, Kind, Table

_ID = ACTIVITY_ID.but(required=True, aliases=(*ACTIVITY_ID.aliases, "task code", "id"))

ACTIVITIES = Table(
    "activities",
    "A row for each activity of the schedule.",
    (
        _ID,
        ACTIVITY.but(
            required=False,
            help="The activity's name.",
            aliases=(*ACTIVITY.aliases, "name", "vorgangsname", "nombre de tarea", "taaknaam"),
        ),
        START.but(required=False),
        FINISH.but(required=False),
        Column(
            "predecessors",
            Kind.TEXT,
            "Predecessors",
            "Such as A10FS+2; A20SS: an id, then FS, SS, FF or SF, then a lag in working days. "
            "A lag such as +3ed is in calendar days.",
            aliases=("predecessor", "predecessor details", "depends on", "vorgänger",
                     "predecesoras", "voorafgaande taken"),
        ),
        Column(
            "parent_id",
            Kind.TEXT,
            "Part of",
            "The id of the summary activity that this one belongs to.",
            aliases=("parent", "parent activity"),
        ),
        Column(
            "task_type",
            Kind.TEXT,
            "Task type",
            "Demolition and removal buy nothing. An activity of type 'level of effort' follows "
            "its predecessors and holds nothing up.",
            aliases=("activity type",),
        ),
        Column(
            "milestone",
            Kind.TEXT,
            "Milestone",
            "For an activity that takes no time: 'start' if it falls at the start of its day, "
            "'finish' if at the end.",
        ),
        Column(
            "working_days",
            Kind.TEXT,
            "Working days",
            "The activity's own working week, such as Mon-Sat.",
            aliases=("working week",),
        ),
        Column(
            "holidays",
            Kind.TEXT,
            "Holidays",
            "The activity's own days off, such as 2027-05-01; 2027-12-24..2028-01-02.",
        ),
        Column("wbs", Kind.TEXT, "Work breakdown", "The headings that it stands under."),
        Column("project", Kind.TEXT, "Project", "Its project, in a file that holds several."),
    ),
    unique=("activity_id",),
    ordered=(("start", "finish"),),
    may_be_empty=True,
)  # fmt: skip

SCHEDULE = Table(
    "schedule",
    "A schedule kept as a table, plain or in Navisworks TimeLiner's layout. An activity needs two "
    "of start, finish and duration, or a duration and predecessors.",
    (
        _ID.but(
            required=False,
            help="If there is none, the activities are numbered from 1.",
            aliases=(*_ID.aliases, "nr"),
        ),
        *ACTIVITIES.columns[1:],
        Column(
            "duration",
            Kind.TEXT,
            "Duration",
            "Such as 5, 5 days or 2 weeks, in working time. Used only where a date is missing.",
            aliases=(
                "original duration",
                "planned duration",
                "duration days",
                "days",
                "dauer",
                "duración",
                "duur",
            ),
        ),
        Column(
            "outline_level",
            Kind.NUMBER,
            "Outline level",
            "An activity belongs to the nearest row above it that has a lower level.",
            aliases=("task nesting", "gliederungsebene"),
            minimum=0,
            maximum=100,
        ),
        Column("actual_start", Kind.DATE, "Actual start", "Used if there are no planned dates."),
        Column(
            "actual_finish",
            Kind.DATE,
            "Actual finish",
            "Used if there are no planned dates.",
            aliases=("actual end",),
        ),
        Column(
            "synchronization_id",
            Kind.TEXT,
            "Synchronization ID",
            "TimeLiner's id, used if there is no activity_id.",
            aliases=("synchronisation id", "sync id", "unique id"),
        ),
        Column("display_id", Kind.TEXT, "Display ID", "Used if there is no other id."),
    ),
    ordered=(("start", "finish"),),
)

DELAYED_ACTIVITIES = ACTIVITIES.but(
    name="delayed activities",
    help="The activities with their new dates, their float and the critical path.",
    columns=(
        *ACTIVITIES.columns,
        Column("old_start", Kind.DATE, "Start before the delays"),
        Column("old_finish", Kind.DATE, "Finish before the delays"),
        Column("shift_days", Kind.INTEGER, "Finish moved by (working days)"),
        Column("late_start", Kind.DATE, "Latest start"),
        Column("late_finish", Kind.DATE, "Latest finish"),
        Column(
            "float_days",
            Kind.INTEGER,
            "Total float (working days)",
            "How much later it can be without moving the project's finish.",
        ),
        Column(
            "free_float_days",
            Kind.INTEGER,
            "Free float (working days)",
            "How much later it can be without moving any other activity.",
        ),
        Column("critical", Kind.FLAG, "Critical", "Yes if it has no float.", default=False),
    ),
)

DELAYS = Table(
    "delays",
    "A row for each activity that is late.",
    (
        _ID.but(
            help="The activity's id, or its name if no other has it.",
            aliases=(*_ID.aliases, "activity", "task"),
        ),
        Column(
            "delay_days",
            Kind.NUMBER,
            "Delay (working days)",
            "How much later than planned it starts and finishes.",
            required=True,
            aliases=("delay", "days", "days late", "verzug", "retraso"),
            unit="working days",
            minimum=0,
            maximum=10_000,
        ),
        Column(
            "started",
            Kind.FLAG,
            "Already started",
            "Yes if it keeps its start and takes longer.",
            default=False,
        ),
    ),
    unique=("activity_id",),
    may_be_empty=True,
)

DEMAND_TO_MOVE = DEMAND.but(
    columns=tuple(c.but(required=False) if c in (START, FINISH) else c for c in DEMAND.columns)
)

LINKS = Table(
    "links",
    "Which activity builds which elements. A row names an activity by id or name, and elements by "
    "GUID or by any of storey, class and material, in which * stands for any text.",
    (
        ACTIVITY_ID.but(aliases=(*ACTIVITY_ID.aliases, "task code", "task")),
        ACTIVITY.but(
            required=False,
            help="The activity's name, used if the id is empty or not in the schedule.",
            aliases=("activity name", "task name", "vorgang", "actividad"),
        ),
        Column(
            "guid",
            Kind.TEXT,
            "GUID",
            "The GlobalId of an element, an assembly or a storey. Separate several with ;.",
            aliases=("global id", "ifc guid", "element guid", "guids", "ifc global id"),
        ),
        Column(
            "storey",
            Kind.TEXT,
            "Storey",
            "The storey's name in the model.",
            aliases=("story", "level", "floor", "building storey", "geschoss", "planta"),
        ),
        Column(
            "ifc_class",
            Kind.TEXT,
            "IFC class",
            "Such as IfcWall or Wall.",
            aliases=("class", "ifc type", "ifc entity", "element type", "klasse", "clase"),
        ),
        MATERIAL.but(required=False, help="As in the model, or as it is bought."),
        START.but(
            required=False,
            help="Tells activities of one name apart, or dates one that no schedule holds.",
            aliases=(*START.aliases, "task start"),
        ),
        FINISH.but(required=False, aliases=(*FINISH.aliases, "task finish", "task end")),
    ),
    ordered=(("start", "finish"),),
)

CHANGES = Table(
    "changes",
    "A row for each demand that differs from the earlier one.",
    (
        SITE,
        ACTIVITY,
        ACTIVITY_ID,
        MATERIAL,
        UNIT,
        Column(
            "change", Kind.TEXT, "Change", "added, removed, quantity, moved, or quantity and moved."
        ),
        Column("old_quantity", Kind.NUMBER, "Earlier quantity"),
        Column("quantity", Kind.NUMBER, "Quantity"),
        Column("quantity_change", Kind.NUMBER, "Change in quantity"),
        Column("old_start", Kind.DATE, "Earlier start"),
        Column("old_finish", Kind.DATE, "Earlier finish"),
        START.but(required=False),
        FINISH.but(required=False),
        Column("moved_days", Kind.INTEGER, "Start moved by (calendar days)"),
    ),
    may_be_empty=True,
)
