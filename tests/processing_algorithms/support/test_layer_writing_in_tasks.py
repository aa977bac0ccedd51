from concurrent.futures import ThreadPoolExecutor

import pandas as pd
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication

from sitesupply.logistics.progress import SILENT
from sitesupply.logistics.tables.catalog.weights import WEIGHTS
from sitesupply.processing_algorithms.support.layer_writing import memory_layer


def test_a_tasks_layer_survives_a_busy_window():
    """The window hears of the earlier layers' end only when the last has taken their address."""
    frame = pd.DataFrame({"criterion": ["cost"], "weight": [1.0]})

    def last_of_many():
        for _ in range(20):
            memory_layer(frame, WEIGHTS, None, SILENT)
        return memory_layer(frame, WEIGHTS, None, SILENT)

    with ThreadPoolExecutor(1) as task:
        layer = task.submit(last_of_many).result()
        QCoreApplication.processEvents()
        assert not sip.isdeleted(layer)
