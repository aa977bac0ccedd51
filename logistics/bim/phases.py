"""Which elements of a refurbishment are there already, and so are not bought."""

from __future__ import annotations

import re
from typing import Any

from sitesupply.logistics.bim.opening import Model
from sitesupply.logistics.progress import Progress, checkpoint

EXISTING, DEMOLISHED = "existing", "to be demolished"
_NEW = "new"
_STATUS_SETS = re.compile(r"Pset_\w+Common|AC_Pset_RenovationAndPhasing")
_STATUS_NAMES = ("Status", "Renovation Status")
_STATUSES = {
    "new": _NEW,
    "existing": EXISTING,
    "demolish": DEMOLISHED,
    "demolished": DEMOLISHED,
    "to be demolished": DEMOLISHED,
}


def standing_elements(model: Model, progress: Progress) -> dict[int, str]:
    """EXISTING or DEMOLISHED, by the element's number in the file.

    "Existing" counts only beside elements marked new: some tools mark everything so by default.
    """
    statuses = {}
    for property_set in model.all("IfcPropertySet"):
        checkpoint(progress)
        if _STATUS_SETS.fullmatch(property_set.Name or "") and (status := _status(property_set)):
            for relation in model.file.get_inverse(property_set):
                if relation.is_a("IfcRelDefinesByProperties"):
                    statuses.update({each.id(): status for each in relation.RelatedObjects or ()})
    standing = (EXISTING, DEMOLISHED) if _NEW in statuses.values() else (DEMOLISHED,)
    return {number: status for number, status in statuses.items() if status in standing}


def _status(property_set: Any) -> str | None:
    for each in property_set.HasProperties or ():
        if each.Name not in _STATUS_NAMES:
            continue
        value = None
        if each.is_a("IfcPropertyEnumeratedValue"):
            value = next(iter(each.EnumerationValues or ()), None)
        elif each.is_a("IfcPropertySingleValue"):
            value = each.NominalValue
        return None if value is None else _STATUSES.get(str(value.wrappedValue).lower())
    return None
