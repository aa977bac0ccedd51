"""The colours of maps and charts."""

INK = "#22303c"
MUTED = "#8a949d"
FRAME = "#9aa3ab"
GRID = "#e3e6e9"
ALERT = "#c1272d"
CHOSEN = "#009e73"
GOLD = "#ffc20a"

# Okabe and Ito's colour-blind-safe set (its yellow darkened, to show as a thin line on white),
# then Paul Tol's muted one.
CATEGORIES = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
    "#b8a800",
    "#332288",
    "#882255",
    "#117733",
    "#aa4499",
    "#44aa99",
    "#999933",
    "#cc6677",
    "#6699cc",
    "#661100",
)


def category_colour(index: int) -> str:
    return CATEGORIES[index % len(CATEGORIES)]
