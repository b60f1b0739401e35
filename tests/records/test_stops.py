"""Each stop's cost and each day's downtime, by hand."""

import numpy as np

from app.analyses.summary.daily import daily_totals
from app.records.equipment_service import type_named
from app.records.history import type_history
from tests.intake.imports.sending import send

LOG = """asset,equipment_type,component,started_at,restored_at,cost
A,Pump,Seal,2024-01-01 22:00,2024-01-04 03:00,1
A,Pump,Seal,2024-01-02 10:00,2024-01-02 11:00,2
A,Pump,Seal,2024-01-05 10:00,2024-01-05 11:00,4
B,Pump,Seal,2024-01-02 20:00,2024-01-03 00:00,8
B,Pump,Seal,2024-01-05 10:00,2024-01-05 12:00,16
C,Pump,Seal,2024-01-03 10:00,2024-01-03 11:00,
C,Pump,Seal,2024-01-04 10:00,2024-01-04 11:00,32
"""


def test_merged_plain_and_unpriced_failures_side_by_side(client, database):
    send(client, LOG)
    with database.read() as session:
        history = type_history(session, type_named(session, "Pump"))
    np.testing.assert_equal(history.failures.cost, [1 + 2, 4, 8, 16, np.nan, 32])
    daily = daily_totals(history, np.ones(3, dtype=bool)).columns
    assert daily["downtime"] == [2, 24 + 4, 24 + 1, 3 + 1, 1 + 2]
    assert daily["downtime_squares"] == [2 * 53, 24 * 53 + 4 * 4, 24 * 53 + 1, 3 * 53 + 1, 1 + 4]
