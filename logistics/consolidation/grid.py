"""Square cells whose edges lie on multiples of their size."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import shapely

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError

Bounds = tuple[float, float, float, float]
"""West, south, east, north."""


@dataclass(frozen=True)
class Grid:
    """Cells are numbered row by row, from the north-west."""

    west: float
    north: float
    rows: int
    columns: int
    cell_size_m: float

    @classmethod
    def over(cls, bounds: Bounds, cell_size_m: float) -> Grid:
        grid = cls._covering(bounds, cell_size_m)
        if grid.cells > limits.GRID_CELLS:
            fitting_m = math.floor(cell_size_m)
            while cls._covering(bounds, fitting_m).cells > limits.GRID_CELLS:
                fitting_m += max(fitting_m // 100, 1)
            raise InputError(
                f"A CELL_SIZE of {cell_size_m:g} m gives {grid.cells:,} cells over "
                f"{grid.columns * cell_size_m / 1000:,.1f} by {grid.rows * cell_size_m / 1000:,.1f}"
                f" km, and the limit is {limits.GRID_CELLS:,}. Raise CELL_SIZE to {fitting_m} m "
                "or more, or choose a smaller AREA."
            )
        return grid

    @classmethod
    def _covering(cls, bounds: Bounds, size_m: float) -> Grid:
        west, south = (math.floor(edge / size_m) for edge in bounds[:2])
        east, north = (math.ceil(edge / size_m) for edge in bounds[2:])
        return cls(
            west * size_m, north * size_m, max(north - south, 1), max(east - west, 1), size_m
        )

    @property
    def cells(self) -> int:
        return self.rows * self.columns

    @property
    def north_west(self) -> tuple[float, float]:
        return self.west, self.north

    def centers_xy(self, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        row, column = np.divmod(cells, self.columns)
        size_m = self.cell_size_m
        return self.west + (column + 0.5) * size_m, self.north - (row + 0.5) * size_m

    def raster(self, cells: np.ndarray, values: np.ndarray) -> np.ndarray:
        """Rows and columns, with NaN in all other cells."""
        raster = np.full(self.cells, np.nan)
        raster[cells] = values
        return raster.reshape(self.rows, self.columns)

    def outline(self, chosen: np.ndarray) -> shapely.Geometry:
        """The polygons that the true cells of a raster cover."""
        steps = np.diff(np.pad(chosen, ((0, 0), (1, 1))).astype(np.int8), axis=1)
        (row, first), (_, after) = np.nonzero(steps == 1), np.nonzero(steps == -1)
        # In whole cells, neighbours share their edges exactly.
        joined = shapely.simplify(shapely.union_all(shapely.box(first, -row - 1, after, -row)), 0)
        return shapely.transform(joined, lambda xy: xy * self.cell_size_m + self.north_west)
