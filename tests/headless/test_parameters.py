"""Without QGIS, each function takes its algorithm's parameters, with the same defaults."""

import math

import pytest
from qgis.core import QgsApplication

from sitesupply.headless.api import centers, channels, demand, roads, sourcing, weights
from sitesupply.logistics.parameters.parameter import Takes
from sitesupply.logistics.project.settings_file import SETTINGS
from sitesupply.processing_algorithms.support import parameters as qgis

PARAMETERS = {
    "applydelays": demand.DELAY_PARAMETERS,
    "bestworstweights": weights.WEIGHT_PARAMETERS,
    "costsurface": centers.SURFACE_PARAMETERS,
    "ifcdemand": demand.IFC_PARAMETERS,
    "importschedule": demand.SCHEDULE_PARAMETERS,
    "locatecenters": centers.LOCATING_PARAMETERS,
    "planchannels": channels.CHANNEL_PARAMETERS,
    "planproject": SETTINGS,
    "roaddistances": roads.MATRIX_PARAMETERS,
    "selectsuppliers": sourcing.SUPPLY_PARAMETERS,
    "supplierrisk": sourcing.RISK_PARAMETERS,
    "truckmovements": roads.TRUCK_PARAMETERS,
}
IN_PLACE_OF_AN_OUTPUT = {"ifcdemand": {"DRAW_FOOTPRINTS"}, "planproject": {"OUTPUT"}}


@pytest.mark.parametrize("name", PARAMETERS)
def test_names_defaults_and_ranges_are_the_plugins(name):
    algorithm = QgsApplication.processingRegistry().algorithmById(f"sitesupply:{name}")
    outputs = (qgis.Output, qgis.ValueOutput, qgis.PathOutput)
    declared = {k: v for k, v in algorithm.all_declarations().items() if not isinstance(v, outputs)}
    assert PARAMETERS[name].keys() - IN_PLACE_OF_AN_OUTPUT.get(name, set()) == declared.keys()
    for key, theirs in declared.items():
        ours = PARAMETERS[name][key]
        assert ours.default == getattr(theirs, "default", None), key
        assert len(ours.choices) == len(getattr(theirs, "options", ())), key
        assert ours.table in (None, getattr(theirs, "table", None)), key
        assert (ours.takes is Takes.FLAG) == isinstance(theirs, qgis.Flag), key
        if isinstance(theirs, qgis.Number):
            assert ours.takes is (Takes.WHOLE if theirs.whole else Takes.NUMBER), key
            assert (ours.minimum, ours.maximum) == (theirs.minimum, theirs.maximum or math.inf), key
