"""A row's geometry, from its layer or from its lon and lat, in ground metres."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import shapely

from sitesupply.logistics.errors import Problems
from sitesupply.logistics.ground import LONLAT, Ground
from sitesupply.logistics.tables.raw import RawTable
from sitesupply.logistics.tables.schema import Shape, Table

_DIMENSIONS = {Shape.POINT: 0, Shape.LINE: 1, Shape.POLYGON: 2}
_NO_CRS = "the layer has no CRS. Set it in the layer's properties."


def read_geometry(
    raw: RawTable,
    table: Table,
    indices: Sequence[int],
    values: Mapping[str, Sequence[Any]],
    ground: Ground | None,
    problems: Problems,
) -> np.ndarray:
    """The geometry of the rows `indices`, whose cells have been read into `values`."""
    numbers = raw.first_row + np.asarray(indices, dtype=int)
    reported = len(problems.found)
    geometry = np.full(len(indices), None, dtype=object)
    if raw.geometry is not None:
        geometry[:] = [raw.geometry[index] for index in indices]
        geometry[shapely.is_empty(geometry)] = None
        geometry = _of_shape(shapely.force_2d(geometry), table, raw.file, numbers, problems)
    drawn = ~shapely.is_missing(geometry)
    if ground is not None and drawn.any():
        if raw.crs:
            geometry[drawn] = _projected(
                geometry[drawn], raw.crs, ground, raw.file, numbers[drawn], problems
            )
        else:
            problems.add(raw.file, _NO_CRS)

    if table.shape is Shape.POINT and ground is not None:
        lon, lat = (np.array(values[name], dtype=float) for name in ("lon", "lat"))
        faulty = {problem.row for problem in problems.found if problem.file == raw.file}
        for index in np.flatnonzero(~drawn & (np.isnan(lon) != np.isnan(lat))):
            if numbers[index] not in faulty:
                empty = "lon" if np.isnan(lon[index]) else "lat"
                problems.add(raw.file, "give both lon and lat.", int(numbers[index]), empty)
        typed = ~drawn & ~np.isnan(lon) & ~np.isnan(lat)
        crs = raw.crs if raw.xy_headers else LONLAT
        if typed.any() and not crs:
            problems.add(raw.file, _NO_CRS)
        elif typed.any() and crs:
            points = shapely.points(lon[typed], lat[typed])
            geometry[typed] = _projected(points, crs, ground, raw.file, numbers[typed], problems)

    missing = shapely.is_missing(geometry)
    faults = [problem.row for problem in problems.found[reported:]]
    if table.needs_geometry and missing.any() and None not in faults:
        missing &= ~np.isin(numbers, faults)
        remedy = "Fill in lon and lat, or draw it" if table.shape is Shape.POINT else "Draw it"
        if missing.all() and len(missing) > 1:
            problems.add(
                raw.file, f"no row has a geometry. {remedy} in a {table.shape.value} layer."
            )
        else:
            for number in numbers[missing]:
                problems.add(raw.file, f"the row has no geometry. {remedy}.", int(number))
    return geometry


def _of_shape(
    geometry: np.ndarray, table: Table, file: str, numbers: np.ndarray, problems: Problems
) -> np.ndarray:
    """A plot's outline serves as a point; anything else must be what the table asks for."""
    dimensions = shapely.get_dimensions(geometry)
    if table.shape is Shape.POINT:
        other = (dimensions >= 0) & (shapely.get_type_id(geometry) != shapely.GeometryType.POINT)
        geometry[other] = shapely.point_on_surface(geometry[other])
        return geometry
    wrong = (dimensions >= 0) & (dimensions != _DIMENSIONS[table.shape])
    if wrong.any():
        shape = table.shape.value
        text = f"the geometry is not a {shape}. Choose a {shape} layer."
        problems.add(file, text, int(numbers[wrong][0]))
        geometry[wrong] = None
    return geometry


def _projected(
    geometry: np.ndarray,
    crs: str,
    ground: Ground,
    file: str,
    numbers: np.ndarray,
    problems: Problems,
) -> np.ndarray:
    west, south, east, north = shapely.bounds(geometry).T
    x, y = (west + east) / 2, (south + north) / 2
    lon, lat = ground.lonlat_of(x, y, crs)
    off_earth = ~((np.abs(lon) <= 180) & (np.abs(lat) <= 90))
    null_island = _stands_for_no_position(lon, lat, ground)
    usable = ~off_earth & ~null_island
    swapped = off_earth & (np.abs(lon) <= 90) & (np.abs(lat) <= 180)
    if usable.any():
        ground.settle(x[usable], y[usable], crs)
        swapped[usable] = ground.look_swapped(lon[usable], lat[usable])
    for index in np.flatnonzero(~usable | swapped):
        place = f"({x[index]:.10g}, {y[index]:.10g})"
        if swapped[index]:
            text = (
                f"lon and lat {place} seem to be swapped, as they are far from the other inputs. "
                "Lon is east-west: exchange them here, or there."
            )
        elif null_island[index]:
            text = f"the position {place} is in the ocean. Give the real one."
        else:
            text = (
                f"the position {place} is not on Earth. Give lon and lat in degrees, or load the "
                "table as a layer with the right CRS."
            )
        problems.add(file, text, int(numbers[index]))
    result = np.full(len(geometry), None, dtype=object)
    good = usable & ~swapped
    if good.any():
        result[good] = ground.project(geometry[good], crs)
    return result


def _stands_for_no_position(lon: np.ndarray, lat: np.ndarray, ground: Ground) -> np.ndarray:
    """Zeros are often written for "unknown", but a sketch may be drawn around the origin."""
    zero = (lon == 0) & (lat == 0)
    others = [ground.landmark] if ground.landmark else np.column_stack([lon, lat])[~zero]
    is_sketch = len(others) > 0 and bool((np.abs(others) < 1).all())
    return zero & (not is_sketch)
