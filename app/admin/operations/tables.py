"""Every table. A model joins the metadata when its module is imported, so all are named here."""

from app.admin.accounts import models as accounts
from app.admin.operations import models as operations
from app.analyses.planning import models as planning
from app.analyses.risk import models as risk
from app.core import site
from app.core.db import Base
from app.core.jobs import models as jobs
from app.decisions.alerts import models as delivery
from app.decisions.fleet import models as fleet
from app.decisions.plan import models as plan
from app.decisions.reports import models as reports
from app.intake.imports import models as imports
from app.intake.sources import models as sources
from app.records import alerts, code_models, equipment, feeds, provenance
from app.records import models as records

MODEL_MODULES = (
    site,
    jobs,
    provenance,
    equipment,
    records,
    code_models,
    alerts,
    imports,
    feeds,
    sources,
    risk,
    planning,
    delivery,
    fleet,
    plan,
    reports,
    accounts,
    operations,
)
METADATA = Base.metadata
