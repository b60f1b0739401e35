"""The one place that lists the application's parts and wires them together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, nullcontext
from functools import partial

from anyio.to_thread import current_default_thread_limiter
from fastapi import FastAPI
from fastapi.concurrency import run_in_threadpool
from starlette.middleware import Middleware

from app.admin.accounts import api as accounts_api
from app.admin.accounts import jobs as accounts_jobs
from app.admin.accounts import pages as accounts_pages
from app.admin.accounts.gate import Gate
from app.admin.operations import health, jobs_api
from app.admin.operations import jobs as operations_jobs
from app.admin.operations.idempotency import Idempotency
from app.admin.operations.metrics import Metrics
from app.admin.operations.openapi import describe_api
from app.admin.operations.request_log import API_PREFIX, RequestLog
from app.analyses.api import router_for
from app.analyses.change import analysis as change_analysis
from app.analyses.change import panels as change_panels
from app.analyses.condition import analyses as condition_analyses
from app.analyses.condition import api as condition_api
from app.analyses.condition import glossary as condition_glossary
from app.analyses.condition import panels as condition_panels
from app.analyses.factors import analysis as factors_analysis
from app.analyses.factors import panels as factors_panels
from app.analyses.life import analyses as life_analyses
from app.analyses.life import glossary as life_glossary
from app.analyses.life import panels as life_panels
from app.analyses.losses import analysis as losses_analysis
from app.analyses.losses import pages as losses_pages
from app.analyses.panels import Layout, in_page_order
from app.analyses.planning import analyses as planning_analyses
from app.analyses.planning import glossary as planning_glossary
from app.analyses.planning import jobs as planning_jobs
from app.analyses.planning import panels as planning_panels
from app.analyses.risk import analyses as risk_analyses
from app.analyses.risk import api as risk_api
from app.analyses.risk import glossary as risk_glossary
from app.analyses.risk import pages as risk_pages
from app.analyses.risk import panels as risk_panels
from app.core.db import Database
from app.core.jobs.runner import Runner
from app.core.resources import VERSION
from app.core.schema import migrate
from app.core.settings import Settings
from app.core.web.glossary import define_terms
from app.core.web.problems import PROBLEM_RESPONSES, install_problem_handlers
from app.core.web.security import BodyLimit, RequestGuard
from app.core.web.static_files import mount_static_files
from app.core.web.topics import define_topics
from app.core.web.transactions import THREADS, TransactionQueue
from app.dashboard.demo import api as demo_api
from app.dashboard.equipment import pages as equipment_pages
from app.dashboard.equipment import panels as equipment_panels
from app.dashboard.hierarchy import api as hierarchy_api
from app.dashboard.hierarchy import pages as hierarchy_pages
from app.dashboard.manual import pages as manual_pages
from app.dashboard.manual.topics import TOPICS
from app.dashboard.overview import api as overview_api
from app.dashboard.overview import pages as overview_pages
from app.decisions.alerts import api as alerts_api
from app.decisions.alerts import jobs as alerts_jobs
from app.decisions.alerts import pages as alerts_pages
from app.decisions.alerts import panels as alerts_panels
from app.decisions.digest import api as digest_api
from app.decisions.digest import jobs as digest_jobs
from app.decisions.fleet import api as fleet_api
from app.decisions.fleet import jobs as fleet_jobs
from app.decisions.fleet import pages as fleet_pages
from app.decisions.fleet import panels as fleet_panels
from app.decisions.fleet.preload import preloading
from app.decisions.fleet.refresh import refresh_stale
from app.decisions.plan import api as plan_api
from app.decisions.plan import pages as plan_pages
from app.decisions.reports import api as reports_api
from app.decisions.reports import pages as reports_pages
from app.intake.coding import api as coding_api
from app.intake.coding import pages as coding_pages
from app.intake.exports import api as exports_api
from app.intake.imports import api as imports_api
from app.intake.imports import jobs as imports_jobs
from app.intake.imports import pages as imports_pages
from app.intake.sources import api as sources_api
from app.intake.sources import jobs as sources_jobs
from app.intake.sources.card import sources_card
from app.records import api as records_api
from app.records import pages as records_pages
from app.records import settings_api
from app.records.checks import api as checks_api

ANALYSES = [
    *life_analyses.ANALYSES,
    *factors_analysis.ANALYSES,
    *risk_analyses.ANALYSES,
    *condition_analyses.ANALYSES,
    *planning_analyses.ANALYSES,
    *losses_analysis.ANALYSES,
    *change_analysis.ANALYSES,
]
API_ROUTERS = [
    settings_api.router,
    exports_api.router,
    records_api.router,
    checks_api.router,
    imports_api.router,
    sources_api.router,
    coding_api.router,
    risk_api.router,
    condition_api.router,
    plan_api.router,
    router_for(ANALYSES),
    fleet_api.router,
    overview_api.router,
    alerts_api.router,
    digest_api.router,
    reports_api.router,
    demo_api.router,
    hierarchy_api.router,
    accounts_api.router,
    jobs_api.router,
]
PAGE_ROUTERS = [
    equipment_pages.router,
    hierarchy_pages.router,
    records_pages.router,
    imports_pages.router,
    coding_pages.router,
    risk_pages.router,
    losses_pages.router,
    plan_pages.router,
    fleet_pages.router,
    overview_pages.router,
    alerts_pages.router,
    reports_pages.router,
    accounts_pages.router,
    manual_pages.router,
]
LAYOUT = Layout(
    type_panels=in_page_order(
        *equipment_panels.TYPE_PANELS,
        *life_panels.TYPE_PANELS,
        *factors_panels.TYPE_PANELS,
        *risk_panels.TYPE_PANELS,
        *change_panels.TYPE_PANELS,
        *condition_panels.TYPE_PANELS,
        *planning_panels.TYPE_PANELS,
        *fleet_panels.TYPE_PANELS,
        *alerts_panels.TYPE_PANELS,
    ),
    asset_panels=in_page_order(
        *equipment_panels.ASSET_PANELS,
        *risk_panels.ASSET_PANELS,
        *change_panels.ASSET_PANELS,
        *condition_panels.ASSET_PANELS,
        *fleet_panels.ASSET_PANELS,
        *alerts_panels.ASSET_PANELS,
    ),
    settings_links=[
        *alerts_pages.SETTINGS_LINKS,
        *accounts_pages.SETTINGS_LINKS,
    ],
)
TERMS = [
    life_glossary.TERMS,
    factors_panels.TERMS,
    risk_glossary.TERMS,
    condition_glossary.TERMS,
    planning_glossary.TERMS,
    losses_pages.TERMS,
    change_panels.TERMS,
]
JOBS = {
    **imports_jobs.JOBS,
    **sources_jobs.JOBS,
    **planning_jobs.JOBS,
    **fleet_jobs.JOBS,
    **alerts_jobs.JOBS,
    **digest_jobs.JOBS,
    **accounts_jobs.JOBS,
    **operations_jobs.JOBS,
}


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    current_default_thread_limiter().total_tokens = THREADS
    migrate(app.state.database)
    runner = Runner(app.state.database, JOBS, app.state.settings)
    runner.start()
    with preloading(app.state.database) if app.state.settings.run_jobs else nullcontext():
        yield
    await run_in_threadpool(runner.stop)
    app.state.database.close()


def create_app(settings: Settings | None = None) -> FastAPI:
    settings = settings or Settings()
    database = Database(settings.resolved_database_url())
    metrics = Metrics(database)
    app = FastAPI(
        title="Wearline",
        summary="Survival curves, risk thresholds and replacement times from maintenance records.",
        version=VERSION,
        docs_url=None,
        redoc_url=None,
        lifespan=_lifespan,
        middleware=[  # outermost first
            Middleware(RequestGuard, allowed_hosts=settings.allowed_hosts),
            Middleware(RequestLog, metrics=metrics),
            Middleware(Gate, database=database),
            Middleware(BodyLimit),
            Middleware(Idempotency, database=database),
        ],
    )
    app.state.settings = settings
    app.state.database = database
    app.state.metrics = metrics
    app.state.transactions = TransactionQueue(database)
    app.state.analyses = {each.name: each for each in ANALYSES}
    app.state.layout = LAYOUT
    app.state.refresh_alerts = refresh_stale
    app.state.sources_card = sources_card
    for terms in TERMS:
        define_terms(terms)
    define_topics(TOPICS)
    install_problem_handlers(app)
    mount_static_files(app)
    for router in API_ROUTERS:
        app.include_router(router, prefix=API_PREFIX, responses=PROBLEM_RESPONSES)
    for router in PAGE_ROUTERS:
        app.include_router(router, include_in_schema=False)
    app.include_router(health.router, responses=PROBLEM_RESPONSES)
    app.openapi = partial(describe_api, app)  # type: ignore[method-assign]
    return app
