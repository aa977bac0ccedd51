"""Where a call reports if its caller does not say."""

import logging

from sitesupply.logistics.progress import Silent

_LOGGER = logging.getLogger("sitesupply")


class LoggedProgress(Silent):
    """Python shows the warnings on stderr even if logging was never set up."""

    def message(self, text: str) -> None:
        _LOGGER.info(text)

    def warning(self, text: str) -> None:
        _LOGGER.warning(text)
