"""The critical path method's two passes, anchored on the planned dates.

No activity starts before its planned start. A link that the plan itself breaks is kept at its
planned overlap, so that without a delay nothing moves.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import networkx as nx

from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.schedule.network import Network
from sitesupply.logistics.schedule.timeline import Work


@dataclass(frozen=True)
class Delay:
    days: int = 0
    started: bool = False
    """It keeps its start, and takes longer."""


@dataclass(frozen=True)
class Wait:
    """One link, in the successor's working time."""

    before: str
    after: str
    kind: str
    lag_days: int
    elapsed: bool
    overlap_days: int = 0
    """By how much the plan itself breaks the link."""

    def slack(self, before: Work, after: Work) -> int:
        """Working days to spare; below zero if the successor must move."""
        moment = before.moment(self.kind[0]) + (self.lag_days if self.elapsed else 0)
        needed = after.timeline.position(moment) + (0 if self.elapsed else self.lag_days)
        return after.position(self.kind[1]) + self.overlap_days - needed

    def room(self, before: Work, after: Work, after_float: int) -> int:
        """How far the predecessor can move if the successor may move by `after_float`."""
        allowed = after.position(self.kind[1]) + self.overlap_days + after_float
        moment = after.timeline.day(allowed - (0 if self.elapsed else self.lag_days))
        return before.room_until(self.kind[0], moment - (self.lag_days if self.elapsed else 0))


class Passes:
    def __init__(self, network: Network, delays: Mapping[str, Delay], progress: Progress) -> None:
        self._network = network
        self._delays = delays
        self._order = list(nx.topological_sort(network.graph))
        self.waits: dict[str, list[Wait]] = {}
        """By successor."""
        self.moved: dict[str, Work] = {}
        self.total_float: dict[str, int] = {}
        self.free_float: dict[str, int] = {}
        for count, each in enumerate(self._order):
            checkpoint(progress, 0.6 * count / len(self._order))
            self.waits[each] = list(self._waits_of(each))
            self.moved[each] = self._pushed(each)
        self._find_floats(progress)

    def latest(self, activity_id: str) -> Work:
        """The activity with all its float used."""
        days = self.total_float[activity_id]
        return self.moved[activity_id].moved(0 if self._started(activity_id) else days, days)

    def critical_path(self) -> list[str]:
        """One unbroken chain of activities without float that leads to the finish."""
        critical = [each for each in self._order if self.total_float.get(each) == 0]
        path = [max(reversed(critical), key=lambda each: self.moved[each].last)] if critical else []
        while path and (drivers := self._drivers(path[-1])):
            path.append(min(drivers, key=lambda each: self.moved[each].first))
        return path[::-1]

    def _drivers(self, after: str) -> list[str]:
        return [
            wait.before
            for wait in self.waits[after]
            if self.total_float[wait.before] == 0
            and wait.room(self.moved[wait.before], self.moved[after], 0) == 0
        ]

    def _started(self, activity_id: str) -> bool:
        return self._delays.get(activity_id, Delay()).started

    def _waits_of(self, after: str) -> Iterator[Wait]:
        work = self._network.work
        for before, _, link in self._network.graph.in_edges(after, data=True):
            if link["kind"][1] == "F" or not self._started(after):
                slack = Wait(before, after, **link).slack(work[before], work[after])
                yield Wait(before, after, **link, overlap_days=max(-slack, 0))

    def _pushed(self, activity_id: str) -> Work:
        planned = self._network.work[activity_id]
        delay = self._delays.get(activity_id, Delay())
        push = {"S": delay.days, "F": delay.days}
        for wait in self.waits[activity_id]:
            end = wait.kind[1]
            push[end] = max(push[end], -wait.slack(self.moved[wait.before], planned))
        shift = max(push.values())
        if delay.started:
            return planned.moved(0, shift)
        return planned.moved(push["S"] if planned.follows else shift, shift)

    def _find_floats(self, progress: Progress) -> None:
        driving = {each: work for each, work in self.moved.items() if not work.follows}
        finish = max((work.last for work in driving.values()), default=0)
        for each, work in driving.items():
            room = work.room_until("F", finish if work.milestone == "start" else finish + 1)
            self.total_float[each] = self.free_float[each] = room
        for count, after in enumerate(reversed(self._order)):
            checkpoint(progress, 0.6 + 0.4 * count / len(self._order))
            for wait in self.waits[after] if after in driving else ():
                if wait.kind[0] == "S" and self._started(wait.before):
                    continue
                pair = driving[wait.before], driving[after]
                for floats, allowed in (
                    (self.total_float, self.total_float[after]),
                    (self.free_float, 0),
                ):
                    floats[wait.before] = min(floats[wait.before], wait.room(*pair, allowed))
