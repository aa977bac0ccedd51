"""The install as a background task of QGIS."""

from __future__ import annotations

import sys
from urllib.parse import quote

from qgis.core import Qgis, QgsApplication, QgsNetworkAccessManager, QgsTask
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtNetwork import QNetworkProxy

from sitesupply.logistics.errors import CancelledError
from sitesupply.logistics.requirements import unmet
from sitesupply.plugin.packages.by_hand import Instructions, instructions
from sitesupply.plugin.packages.installing import OldNumPyError, install
from sitesupply.plugin.packages.interpreter import find_python
from sitesupply.plugin.packages.pip_program import InstallError, NoPipError
from sitesupply.plugin.packages.store import store_in
from sitesupply.plugin.packages.wishes import Wishes, limits_for
from sitesupply.ui.translation import tr


def current_wishes() -> Wishes:
    missing = [each for each in unmet() if not each.awaits_restart()]
    return Wishes(missing, limits_for(sys.platform, Qgis.geosVersion()))


class InstallTask(QgsTask):
    """It is also the `Progress` of its own work."""

    step_started = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__(tr("Installing packages for SiteSupply"))
        self.store = store_in(QgsApplication.qgisSettingsDirPath())
        self.installed = False
        self.error: InstallError | None = None
        self.by_hand: Instructions | None = None
        self._wishes = current_wishes()
        self._proxy = _proxy_of_qgis()

    def run(self) -> bool:
        try:
            install(self._wishes, self.store, self, self._proxy)
            self.installed = True
        except CancelledError:
            pass
        except OldNumPyError as error:
            self.error = error
        except InstallError as error:
            self.error = error
            has_pip = not isinstance(error, NoPipError)
            self.by_hand = instructions(self._wishes, find_python(), has_pip)
        return self.installed

    def fraction(self, done: float) -> None:
        self.setProgress(100 * done)

    def message(self, text: str) -> None:
        self.step_started.emit(text)

    def warning(self, text: str) -> None:
        self.message(text)

    def cancelled(self) -> bool:
        return self.isCanceled()


def _proxy_of_qgis() -> str:
    proxy = QgsNetworkAccessManager.instance().fallbackProxy()
    kinds = (QNetworkProxy.ProxyType.HttpProxy, QNetworkProxy.ProxyType.HttpCachingProxy)
    if proxy.type() not in kinds or not proxy.hostName():
        return ""
    login = f"{quote(proxy.user(), safe='')}:{quote(proxy.password(), safe='')}@"
    return f"http://{login if proxy.user() else ''}{proxy.hostName()}:{proxy.port()}"
