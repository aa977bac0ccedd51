"""The plugin's icons, as plain files: QGIS 4 has no compiled resources."""

from pathlib import Path

PLUGIN_ICON = str(Path(__file__).with_name("sitesupply.svg"))
