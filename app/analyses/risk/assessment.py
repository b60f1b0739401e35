"""Whether one stream of failures has become worse, as a level and a sentence.

The Asset page, the API and the alerts all take their answer from here.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import tzinfo

from analytics.service import MonitorDesign, Track, change_behind
from analytics.service.baseline import LearntBaseline
from analytics.service.change_point import Change, Surge, newest_surges
from analytics.service.monitor import track_fleet
from analytics.service.requirements import Level
from analytics.service.structures import HALVING_EVIDENCE
from app.analyses.risk.stream import Stream
from app.analyses.risk.trend import HOURS_PER_YEAR
from app.core.wording import counted, day, percent, quantity

SURGE_P_VALUE = 0.002
# Running this many baseline MTBFs says something even where failures are too few for an alarm.
_TELLING_MTBFS = 3
# A change this old, with this many failures since, is no news unless the last year is worse again.
_OLD_YEARS, _OLD_FAILURES, _WORSE_AGAIN = 3, 30, 0.8


@dataclass(frozen=True, slots=True)
class Assessment:
    level: Level
    sentence: str
    cusum: Track | None = None
    change: Change | None = None
    settled: bool = False
    """The alarm is about a change of years ago, and things have got no worse lately."""

    @property
    def urgency(self) -> tuple[int, float]:
        """Sorts the most worrying last."""
        share = self.cusum.current / self.cusum.threshold if self.cusum else 0.0
        return {"act": 3, "watch": 2, "ok": 1, "unknown": 0}[self.level], share


@dataclass(frozen=True, slots=True)
class Watched:
    stream: Stream
    learnt: LearntBaseline | None
    shape: float
    restart: int = 0
    """The failures that a resolved alert has dealt with."""
    tag: str | None = None


@dataclass(frozen=True)
class Assessor:
    design: MonitorDesign
    shape: float
    unit: str | None
    zone: tzinfo
    confidence: float = 0.9

    def assess(self, watched: Sequence[Watched]) -> list[Assessment]:
        streams = [each.stream for each in watched]
        surges = newest_surges(
            [each.intervals for each in streams],
            [each.running_time for each in streams],
            self.shape,
        )
        learnt = {place: each.learnt for place, each in enumerate(watched) if each.learnt}
        tracks = track_fleet(
            [streams[place].intervals for place in learnt],
            [each.baseline for each in learnt.values()],
            self.design,
            [max(each.skip, watched[place].restart) for place, each in learnt.items()],
            [streams[place].running_time for place in learnt],
        )
        cusums = map(dict(zip(learnt, tracks, strict=True)).get, range(len(watched)))
        return list(map(self._one, watched, surges, cusums))

    def _one(self, watched: Watched, surge: Surge | None, cusum: Track | None) -> Assessment:
        stream, learnt, restart = watched.stream, watched.learnt, watched.restart
        if learnt is None or cusum is None:
            return self._surge(watched, surge, None) or Assessment(
                "unknown", "Too few failures to tell whether they are coming faster."
            )
        if cusum.level == "ok":
            return self._surge(watched, surge, cusum) or self._quiet(stream, learnt, cusum, restart)
        change = change_behind(
            cusum,
            stream.intervals,
            learnt.baseline,
            running_time=stream.running_time,
            confidence=self.confidence,
        )
        lately = _settled_mtbf(stream, change) if change and cusum.level == "act" else None
        text = self._worse(stream, learnt, cusum, change, lately)
        return Assessment(cusum.level, text, cusum, change, settled=lately is not None)

    def _worse(
        self,
        stream: Stream,
        learnt: LearntBaseline,
        cusum: Track,
        change: Change | None,
        lately: float | None,
    ) -> str:
        if change is None:
            share = percent(cusum.current / cusum.threshold, 2)
            return f"Failures may be coming faster: the evidence is {share} of the way to an alarm."
        date = stream.date_of(change.failure)
        since = day(date, self.zone) if date else f"failure {change.failure}"
        now = quantity(change.mtbf_since.value, self.unit)
        before = quantity(learnt.baseline.mtbf, self.unit)
        against = (
            f"{before} for its peers" if learnt.source == "peers" else f"a baseline of {before}"
        )
        if date and lately is not None:
            return (
                f"It has failed often since {date.astimezone(self.zone).year}, but is getting no "
                f"worse: MTBF was {quantity(lately, self.unit)} in its last 12 months, against "
                f"{against}."
            )
        figures = f"MTBF has been {now} since about {since}, against {against}."
        if cusum.level == "act":
            return f"Failures are coming faster: {figures}"
        return f"It may be recovering after an alarm: {figures}"

    def _surge(
        self, watched: Watched, surge: Surge | None, cusum: Track | None
    ) -> Assessment | None:
        if surge is None or surge.p_value > SURGE_P_VALUE:
            return None
        if watched.stream.intervals.size - surge.failures < watched.restart:
            return None
        return Assessment(
            "watch",
            f"The last {surge.failures} failures came quickly: MTBF "
            f"{quantity(surge.mtbf_since, self.unit)}, against "
            f"{quantity(surge.mtbf_before, self.unit)} before them.",
            cusum,
        )

    def _quiet(
        self, stream: Stream, learnt: LearntBaseline, cusum: Track, restart: int
    ) -> Assessment:
        watched = counted(cusum.risk.size, "failure")
        if cusum.risk.size * HALVING_EVIDENCE <= cusum.threshold:
            uptime = stream.intervals[cusum.first - 1 :].sum() + stream.running_time
            if restart:
                text = f"The monitor was restarted when its alert was resolved: {watched} since."
                return Assessment("unknown", text, cusum)
            if (
                uptime
                < max(_TELLING_MTBFS, cusum.risk.size * HALVING_EVIDENCE) * learnt.baseline.mtbf
            ):
                return Assessment("unknown", f"Too early to tell: {watched} monitored.", cusum)
        if cusum.alarms:
            text = f"No deterioration now: the alarm at failure {cusum.alarms[-1]} has cleared."
            return Assessment("ok", text, cusum)
        return Assessment("ok", f"No sign of deterioration: {watched} monitored.", cusum)


def _settled_mtbf(stream: Stream, change: Change) -> float | None:
    """The MTBF of the newest year, if the change is old and that year was no worse."""
    if stream.dates is None or not change.mtbf_since.value:
        return None
    dates = stream.dates[change.failure - 1 :]
    if dates.size < _OLD_FAILURES or dates[-1] - dates[0] < _OLD_YEARS * HOURS_PER_YEAR:
        return None
    lately = float(stream.intervals[stream.dates > dates[-1] - HOURS_PER_YEAR].mean())
    return lately if lately >= _WORSE_AGAIN * change.mtbf_since.value else None
