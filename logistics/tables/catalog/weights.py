"""How much each criterion counts, and the answers that say so."""

from sitesupply.logistics.tables.schema import Column, Kind, Table

_RESPONDENT = Column(
    "respondent",
    Kind.TEXT,
    "Respondent",
    "Who answered. Leave the column out if there is only one.",
    aliases=("expert", "person", "decision maker", "respondent id"),
)
_CRITERION = Column(
    "criterion",
    Kind.TEXT,
    "Criterion",
    "Such as cost, carbon or time.",
    required=True,
    aliases=("criteria", "objective", "kriterium", "criterio"),
)
_WEIGHT = Column(
    "weight",
    Kind.NUMBER,
    "Weight",
    "A larger weight makes its criterion count more.",
    required=True,
    aliases=("weights", "importance", "gewicht", "peso"),
    minimum=0,
)

COMPARISONS = Table(
    "comparisons",
    "A row for each respondent and criterion. Answers run from 1 (as important) to 9 (extremely "
    "more important).",
    (
        _RESPONDENT,
        _CRITERION,
        Column(
            "best_over",
            Kind.NUMBER,
            "Best over this",
            "How much more the most important criterion counts than this one. 1 for itself.",
            required=True,
            aliases=("best to others", "best over others"),
            minimum=1,
            maximum=9,
        ),
        Column(
            "over_worst",
            Kind.NUMBER,
            "This over worst",
            "How much more this criterion counts than the least important one. 1 for that one.",
            required=True,
            aliases=("others to worst", "others over worst"),
            minimum=1,
            maximum=9,
        ),
    ),
    unique=("respondent", "criterion"),
)

WEIGHTS = Table(
    "weights", "A row for each criterion.", (_CRITERION, _WEIGHT), unique=("criterion",)
)

MEAN_WEIGHTS = WEIGHTS.but(
    help="Each criterion's weight: the mean over the respondents. The weights sum to 1.",
)

WEIGHTS_BY_RESPONDENT = Table(
    "weights by respondent",
    "Each respondent's own weights, and how well their answers agree with each other.",
    (
        _RESPONDENT.but(help="Who answered."),
        _CRITERION,
        _WEIGHT,
        Column(
            "xi",
            Kind.NUMBER,
            "Consistency (xi)",
            "The largest miss between an answer and the weights. 0 is fully consistent.",
        ),
        Column(
            "consistency_ratio",
            Kind.NUMBER,
            "Consistency ratio",
            "How far the answers contradict each other, from 0 (not at all) to 1 or more.",
        ),
        Column("consistent", Kind.FLAG, "Consistent", "No if the log warns of these answers."),
    ),
)
