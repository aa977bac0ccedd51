from qgis.core import QgsRenderContext

from sitesupply.logistics.ground import Ground
from sitesupply.logistics.progress import SILENT
from sitesupply.logistics.tables.catalog.roads import BASE_ROADS
from sitesupply.processing_algorithms.support.layer_writing import memory_layer
from sitesupply.tests.logistics.roads.sketches import network, road
from sitesupply.ui.styles.roads import style_base_roads


def test_each_road_is_drawn_once_by_its_rank_or_as_closed():
    kinds = [("primary", None), ("tertiary", None), (None, None), ("primary", "no")]
    roads = [
        road((0, row), (9, row), highway=highway, access=access)
        for row, (highway, access) in enumerate(kinds)
    ]
    layer = memory_layer(network(roads).roads(), BASE_ROADS, Ground(None), SILENT)
    style_base_roads(layer)
    renderer, context = layer.renderer(), QgsRenderContext()
    labels = {rule.ruleKey(): rule.label() for rule in renderer.rootRule().children()}
    context.expressionContext().setFields(layer.fields())
    renderer.startRender(context, layer.fields())
    drawn = []
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        drawn += [labels[k] for k in renderer.legendKeysForFeature(feature, context) if k in labels]
    renderer.stopRender(context)
    assert drawn == ["Main road", "Secondary road", "Minor road", "Closed to the truck"]
