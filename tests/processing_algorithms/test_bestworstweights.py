import csv

import pytest
from qgis.core import QgsProcessingException

from sitesupply.tests.folders import CASES
from sitesupply.tests.running import make_layer, run, write_csv


def answers(*rows, **same):
    return [same | {"criterion": c, "best_over": b, "over_worst": w} for c, b, w in rows]


def weights(result):
    return {row["criterion"]: row["weight"] for row in result.rows("WEIGHTS")}


def test_published_weights_and_consistency():
    result = run("bestworstweights", COMPARISONS=CASES / "bwm" / "comparisons.csv")
    ours = {(row["respondent"], row["criterion"]): row for row in result.rows("BY_RESPONDENT")}
    published = list(csv.DictReader((CASES / "bwm/published_weights.csv").read_text().splitlines()))
    assert len(ours) == len(published) == 24
    for row in published:
        for column in ("weight", "xi"):
            found = ours[row["respondent"], row["criterion"]][column]
            assert found == pytest.approx(float(row[column]), abs=0.001)
    means = {"cost": 0.372, "environment": 0.429, "social": 0.200}
    assert weights(result) == pytest.approx(means, abs=0.001)
    assert result.warnings == ""


def test_one_consistent_respondent_gets_the_ratios_they_gave():
    layer = make_layer(answers(("time", 4, 1), ("cost", 1, 4), ("carbon", 1, 4), ("risk", 2, 2)))
    result = run("bestworstweights", COMPARISONS=layer)
    expected = {"time": 1 / 11, "cost": 4 / 11, "carbon": 4 / 11, "risk": 2 / 11}
    assert weights(result) == pytest.approx(expected)
    assert result.rows("BY_RESPONDENT")[0]["xi"] == pytest.approx(0, abs=1e-9)


def test_only_the_inconsistent_respondent_is_named():
    rows = answers(("cost", 1, 8), ("carbon", 2, 4), ("time", 8, 1), respondent="Buyer")
    rows += answers(("Time", 9, 1), ("COST", 1, 9), ("carbon", 8, 8), respondent="Engineer")
    result = run("bestworstweights", COMPARISONS=make_layer(rows))
    assert "Engineer are inconsistent" in result.warnings
    assert "Buyer" not in result.warnings
    last = result.rows("BY_RESPONDENT")[-1]
    assert last["consistency_ratio"] == pytest.approx((8 * 8 - 9) / (9 * 9 - 9))
    assert last["consistent"] is False


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([("a", 1, 7), ("b", 9, 1)], "a over b is 9 in one column and 7 in the other"),
        ([("a", 1, 9), ("b", 3, 3), ("c", 4, 4), ("d", 9, 1)], "b ranks both above and below c"),
    ],
)
def test_contradictions_are_spelled_out(rows, message):
    assert message in run("bestworstweights", COMPARISONS=make_layer(answers(*rows))).warnings


def test_faults_are_reported_together(tmp_path):
    rows = answers(("cost", 2, 4), ("carbon", 4, 1), respondent="A")
    rows += answers(("cost", 1, 1), respondent="B")
    with pytest.raises(QgsProcessingException) as error:
        run("bestworstweights", COMPARISONS=write_csv(tmp_path / "a.csv", rows))
    assert "a.csv, row 2, column 'best_over': respondent A names no most" in str(error.value)
    assert "row 4, column 'criterion': respondent B has no row for carbon" in str(error.value)


def test_answers_off_the_scale_are_refused():
    with pytest.raises(QgsProcessingException, match="12 is too large"):
        run("bestworstweights", COMPARISONS=make_layer(answers(("a", 1, 12), ("b", 9, 1))))
