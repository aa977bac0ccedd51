"""Whole columns of names, matched whatever their case or spacing. No name may be missing."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sitesupply.logistics.tables.names import name_key


def name_keys(names: pd.Series) -> np.ndarray:
    codes, spellings = pd.factorize(names)
    return np.array([name_key(spelling) for spelling in spellings], dtype=object)[codes]


def name_codes(names: pd.Series) -> np.ndarray:
    """A number for each name, counting from 0 as they appear, whatever their case or spacing."""
    return pd.factorize(name_keys(names))[0]


def first_spellings(names: pd.Series) -> pd.Series:
    """Each name as it was first written, so that "ACME" and "Acme" are one in every output."""
    codes = name_codes(names)
    first = np.unique(codes, return_index=True)[1]
    return pd.Series(names.to_numpy(object)[first][codes], index=names.index, dtype=object)
