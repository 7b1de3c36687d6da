"""`summarize` against pandas and SciPy."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from bmlib import analyze, summarize

RNG = np.random.default_rng(1)
INDEX = pd.MultiIndex.from_product(
    [["near", "far"], [2, 3], range(8), range(30)], names=["site", "tills", "rep", "id"]
)
CUSTOMERS = INDEX.to_frame(index=False).assign(
    wait=RNG.exponential(size=960), spend=RNG.normal(20, size=960)
)
RESULTS = CUSTOMERS.groupby(["site", "tills", "rep"])[["wait", "spend"]].mean()


@pytest.mark.parametrize(
    ("table", "by"),
    [
        (CUSTOMERS, ["site", "tills"]),
        (RESULTS, ["site", "tills"]),
        (CUSTOMERS.groupby(["site", "tills"]), None),
        (CUSTOMERS.groupby(["site", "tills", "rep"]), None),
    ],
)
def test_every_measure_in_every_group_gets_the_t_interval(table, by):
    frame = summarize(table, by=by, confidence_level=0.9).to_frame()
    assert len(frame) == 8 and frame.trustworthy.all()
    for row in frame.itertuples():
        results = RESULTS.loc[row.site, row.tills][row.measure]
        expected = stats.ttest_1samp(results, 0).confidence_interval(0.9)
        assert (row.low, row.high, row.replications) == pytest.approx((*expected, 8))


def test_a_forgotten_setting_is_named():
    summary = summarize(RESULTS, by="site", column="wait")
    assert not any(row.trustworthy for row in summary)
    assert "--by tills" in str(summary)


def test_one_bad_column_does_not_hide_the_others():
    table = RESULTS.loc["far", 2].copy()
    table.loc[3, "wait"] = np.nan
    wait, spend = summarize(table)
    assert wait.interval is None and "Row 4 has a missing value" in wait.warnings[0]
    assert spend.trustworthy


def test_names_and_labels_stay_text():
    label, name = "<i>$\\oops$", "<b>$\\oops$"
    table = RESULTS.loc["far"].reset_index().rename(columns={"wait": name})
    table["tills"] = label + table["tills"].astype(str)
    reports = analyze(table, column=name, by="tills")
    for page in summarize(table, by="tills")._repr_html_(), reports._repr_html_():
        assert "&lt;i&gt;" in page and "<i>" not in page and "<b>$" not in page
    for figure in reports.figure(), reports[label + "2"].figure():
        figure.draw_without_rendering()  # as TeX, \oops would be an error
        assert name in {
            text for a in figure.axes for text in (a.get_xlabel(), a.get_ylabel())
        }


def test_an_array_is_sent_to_analyze():
    with pytest.raises(ValueError, match="use analyze"):
        summarize([1, 2, 3])


def test_a_measure_with_its_unit_in_every_cell_is_not_passed_over():
    table = RESULTS.loc["far", 2].round(3)
    wait, spend = summarize(table.assign(wait=table["wait"].astype(str) + " min"))
    assert "min', not a finite number" in wait.warnings[0] and spend.trustworthy
