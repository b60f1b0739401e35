"""Lives with their attributes, and the search among those."""

from dataclasses import dataclass

import numpy as np

from analytics.life import Lifetimes
from analytics.life.regression import Covariate, Search, UnitLives, find_factors
from analytics.results import Ints
from analytics.service.history import NONE
from app.analyses.life.evidence import Evidence
from app.analyses.life.source import selected_lives
from app.records.attributes import Attribute
from app.records.selection import Selected


@dataclass(frozen=True)
class Study:
    lives: Lifetimes
    unit: Ints
    """Per life. Stored units are the type's assets in their order, then its life table's rows."""
    covariates: dict[str, Covariate]
    search: Search
    unknown_starts: int = 0
    """Lives that are left out for that."""


def covariate_of(attribute: Attribute) -> Covariate:
    codes = np.concatenate([attribute.codes, attribute.life_codes])
    if attribute.numbers is None:
        return Covariate.of_codes(attribute.name, codes, attribute.labels)
    return Covariate.of_numbers(attribute.name, attribute.as_numbers(codes))


def inline_study(lives: Lifetimes, attributes: list[Attribute]) -> Study:
    covariates = {each.name: covariate_of(each) for each in attributes}
    search = find_factors(UnitLives.of(lives), list(covariates.values()), regroup=False)
    return Study(lives, lives.row, covariates, search)


def stored_study(selected: Selected) -> Study:
    """Every attribute is tried, the site among them. Raises `AnalysisError` if none can be."""
    history = selected.history
    chosen = np.packbits(np.concatenate([selected.chosen, selected.chosen_rows])).tobytes()
    key = ("factors", selected.component, selected.mode, chosen)
    return history.kept(key, lambda: _study(selected))


def _study(selected: Selected) -> Study:
    rows, log = selected.lives, selected.history.log
    evidence = Evidence.of(selected_lives(selected))
    lives, logged = evidence.lives, evidence.logged
    # Stretches of unknown start count where they count in the life fit and the advice.
    first = logged.first[:2] if logged and logged.first and evidence.joint_fit else None
    assets = len(log.tags)
    unit = np.where(rows.asset == NONE, assets + rows.table_row, rows.asset)
    covariates = {each.name: covariate_of(each) for each in log.attributes}
    # A backtest empties the life table and leaves its rows' attributes.
    size = max([assets + len(log.life_table.time), *(len(c.values) for c in covariates.values())])
    search = find_factors(UnitLives.of(lives, unit, size, first), list(covariates.values()))
    return Study(lives, unit[lives.row], covariates, search, 0 if first else rows.left_out)
