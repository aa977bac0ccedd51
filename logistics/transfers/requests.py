"""What the decoder has to find stock for: needs, and the buffers that safety stock asks for."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass

import numpy as np

from sitesupply.logistics.transfers.batches import Batches, suitable_batches
from sitesupply.logistics.transfers.case import Case
from sitesupply.logistics.transfers.plan import Plan

FIRM, BUFFER, OPTIONAL = range(3)
"""The kinds of request, most urgent first. An optional one is met only where that pays."""

REQUEST = np.dtype(
    [
        ("kind", int),
        ("period", int),
        ("site", int),
        ("material", int),
        ("until", int),
        ("is_used", bool),
        ("quantity", float),
    ]
)
"""Stock that arrives in `period` and lasts through `until`, when it is used or else left over."""


@dataclass(frozen=True)
class Requests:
    rows: np.ndarray
    option_request: np.ndarray
    option_batch: np.ndarray
    """With `option_request`: each pair of a request and a batch that could serve it."""


def find_requests(case: Case, batches: Batches, service_level: float) -> Requests:
    firm = case.need * service_level
    buffers = []
    for site, material in np.argwhere(case.safety_stock.any(axis=0)).tolist():
        buffers += _buffers(case, site, material, firm[:, site, material])
    optional = _rows(OPTIONAL, case.need * (1 - service_level))
    return _with_options(case, batches, _rows(FIRM, firm), np.array(buffers, REQUEST), optional)


def missing_requests(plan: Plan, batches: Batches, service_level: float) -> Requests:
    """What a plan still lacks."""
    needs = _rows(FIRM, plan.below_service(service_level))
    return _with_options(plan.case, batches, needs, _rows(BUFFER, plan.safety_gap))


def _rows(kind: int, quantity: np.ndarray) -> np.ndarray:
    cells = np.nonzero(quantity)
    rows = np.empty(len(cells[0]), REQUEST)
    values = (kind, *cells, cells[0] + (kind == BUFFER), kind != BUFFER, quantity[cells])
    for name, value in zip(REQUEST.names, values, strict=True):
        rows[name] = value
    return rows


def _with_options(case: Case, batches: Batches, *parts: np.ndarray) -> Requests:
    rows = np.concatenate(parts)
    request, batch = suitable_batches(case, batches, rows["period"], rows["material"])
    is_own = batches.material[batch] == rows["material"][request]
    lasts = batches.last[batch] >= rows["until"][request]
    fits = lasts & (is_own | (rows["kind"][request] != BUFFER))
    return Requests(rows, request[fits], batch[fits])


def _buffers(case: Case, site: int, material: int, firm: np.ndarray) -> list[tuple]:
    """Stock that comes early to be the safety stock, and then meets a need, taken off `firm`."""
    life = int(case.materials.shelf_life[material])
    if life == 1:
        return []
    buffers = []
    waiting: deque[list] = deque()  # the period that each part came in, and its quantity
    for period, target in enumerate(case.safety_stock[:, site, material].tolist()):
        while waiting and firm[period] > 0:
            came, quantity = waiting[0]
            used = min(quantity, firm[period])
            buffers.append((BUFFER, came, site, material, period, True, used))
            firm[period] -= used
            waiting[0][1] -= used
            if used == quantity:
                waiting.popleft()
        if waiting and period - waiting[0][0] + 1 >= life:
            came, quantity = waiting.popleft()
            buffers.append((BUFFER, came, site, material, period, False, quantity))
        if (missing := target - sum(quantity for _, quantity in waiting)) > 0:
            waiting.append([period, missing])
    return buffers + [(BUFFER, came, site, material, case.periods, False, q) for came, q in waiting]
