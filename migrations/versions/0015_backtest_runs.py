"""Keep the backtests of large types, which run as jobs."""

import sqlalchemy as sa
from alembic import op

revision = "0015"
down_revision = "0014"


def upgrade() -> None:
    op.create_table(
        "backtest_runs",
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("equipment_type_id", sa.Integer(), nullable=False),
        sa.Column("request", sa.Text(), nullable=False),
        sa.Column("asked_at", sa.BigInteger(), nullable=False),
        sa.Column("waiting", sa.Boolean(), nullable=False),
        sa.Column("freshness", sa.Text()),
        sa.Column("ran_at", sa.BigInteger()),
        sa.Column("result", sa.Text()),
        sa.Column("refusal", sa.Text()),
        sa.ForeignKeyConstraint(
            ["equipment_type_id"],
            ["equipment_types.id"],
            name=op.f("fk_backtest_runs_equipment_type_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("key", name=op.f("pk_backtest_runs")),
    )
    op.create_index(
        op.f("ix_backtest_runs_equipment_type_id"), "backtest_runs", ["equipment_type_id"]
    )
