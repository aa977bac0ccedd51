"""The activity network: which dated piece of work waits for which."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import networkx as nx
import pandas as pd

from sitesupply.logistics import limits
from sitesupply.logistics.errors import InputError, Problems
from sitesupply.logistics.progress import Progress, checkpoint
from sitesupply.logistics.schedule.outline import Outline
from sitesupply.logistics.schedule.predecessors import (
    ActivityIds,
    Counted,
    Link,
    Span,
    parse_predecessors,
)
from sitesupply.logistics.schedule.timeline import Timeline, Work
from sitesupply.logistics.schedule.working_days import WorkCalendar
from sitesupply.logistics.tables.names import header_key
from sitesupply.logistics.wording import count_of, listing

_FOLLOWING_TYPES = ("levelofeffort", "loe", "hammock", "wbssummary")


@dataclass(frozen=True)
class Network:
    work: dict[str, Work]
    """Every activity with dates, summaries too."""
    outline: Outline
    graph: nx.MultiDiGraph
    """The dated activities that are not summaries. An edge has a kind, lag_days and elapsed."""


def build_network(activities: pd.DataFrame, calendar: WorkCalendar, progress: Progress) -> Network:
    """`calendar` gives the week of activities without their own, and holidays for all."""
    problems = Problems()
    ids = ActivityIds(activities["activity_id"], activities["activity"])
    timelines: dict[tuple[str | None, str | None], Timeline] = {}
    work: dict[str, Work] = {}
    parents: dict[str, str] = {}
    stated = nx.MultiDiGraph()
    stated.add_nodes_from(activities["activity_id"])
    for row in activities.itertuples():
        checkpoint(progress)
        try:
            for link in parse_predecessors(row.predecessors, ids):
                stated.add_edge(link.predecessor, row.activity_id, link=link)
        except InputError as error:
            problems.at(row, "predecessors", str(error))
        if row.parent_id and (parent := ids.find(row.parent_id)):
            parents[row.activity_id] = parent
        elif row.parent_id:
            problems.at(row, "parent_id", f"no activity has the id '{row.parent_id}'. Correct it.")
        try:
            if pd.notna(row.start) and pd.notna(row.finish):
                work[row.activity_id] = _work(row, calendar, timelines)
        except InputError as error:
            problems.at(row, "working_days or holidays", str(error))
    with problems.catching():
        _refuse_cycle(stated, activities, "")
    with problems.catching():
        outline = Outline(parents, work, activities["source_file"].iloc[0])
    problems.raise_if_any()

    _bridge_undated(stated, work, outline, progress)
    graph = _between_leaves(stated, work, outline, progress)
    _refuse_cycle(graph, activities, ", counting the links of their summaries")
    return Network(work, outline, graph)


def _work(
    row: Any, usual: WorkCalendar, timelines: dict[tuple[str | None, str | None], Timeline]
) -> Work:
    key = (row.working_days, row.holidays)
    if key not in timelines:
        own = WorkCalendar.parse(row.working_days or usual.week, row.holidays)
        timelines[key] = Timeline(WorkCalendar(own.week, (*own.holidays, *usual.holidays)))
    first, last = row.start.toordinal(), row.finish.toordinal()
    milestone = header_key(row.milestone or "") if first == last else ""
    return Work(
        timelines[key],
        first,
        last,
        milestone if milestone in ("start", "finish") else None,
        follows=header_key(row.task_type or "") in _FOLLOWING_TYPES,
    )


def _refuse_cycle(graph: nx.MultiDiGraph, activities: pd.DataFrame, how: str) -> None:
    if nx.is_directed_acyclic_graph(graph):
        return
    names = dict(zip(activities["activity_id"], activities["activity"], strict=True))
    places = {each: place for place, each in enumerate(names)}
    problems = Problems()
    for knot in nx.strongly_connected_components(graph):
        first = min(knot, key=places.__getitem__)
        if len(knot) > 1 or graph.has_edge(first, first):
            circle = [edge[0] for edge in nx.find_cycle(graph.subgraph(knot), first)]
            steps = " -> ".join(f"{x} ({names[x]})" if names[x] else x for x in circle)
            problems.at(
                activities.iloc[places[circle[0]]],
                "predecessors",
                f"these activities wait for each other in a cycle{how}: {steps} -> {circle[0]}. "
                "Delete one of the links.",
            )
    problems.raise_if_any()


def _bridge_undated(
    stated: nx.MultiDiGraph, work: dict[str, Work], outline: Outline, progress: Progress
) -> None:
    """An activity without dates takes no time, but a delay still passes through it."""
    undated = [each for each in stated if each not in work and not outline.is_summary(each)]
    for each in undated:
        checkpoint(progress)
        incoming = {link for *_, link in stated.in_edges(each, data="link")}
        outgoing = {(after, link) for _, after, link in stated.out_edges(each, data="link")}
        _check_size(len(incoming) * len(outgoing))
        for into, (after, out) in product(incoming, outgoing):
            lags = [x.lag.amount for x in (into, out) if x.lag.counted is Counted.WORKING_DAYS]
            link = Link(into.predecessor, into.kind[0] + out.kind[1], Span(sum(lags)))
            stated.add_edge(into.predecessor, after, link=link)
        stated.remove_node(each)
    if undated:
        progress.warning(
            f"No time is counted for {count_of(len(undated), 'activity')} without a start or a "
            f"finish: {listing(undated)}."
        )


def _between_leaves(
    stated: nx.MultiDiGraph, work: dict[str, Work], outline: Outline, progress: Progress
) -> nx.MultiDiGraph:
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(each for each in work if not outline.is_summary(each))
    inward = []
    count = 0
    for before, after, link in stated.edges(data="link"):
        if before in outline.above(after) or after in outline.above(before):
            inward.append(f"{before} -> {after}")
            continue
        if link.lag.counted is Counted.PERCENT:
            days = work[before].days if before in work else 0
            link = replace(link, lag=Span(link.lag.whole_days(0, days)))
        for first, second in _leaf_pairs(before, after, link.kind, work, outline):
            checkpoint(progress)
            _check_size(count := count + 1)
            graph.add_edge(
                first,
                second,
                kind=link.kind,
                lag_days=link.lag.whole_days(work[second].timeline.calendar.days_a_week),
                elapsed=link.lag.counted is Counted.CALENDAR_DAYS,
            )
    if inward:
        progress.warning(
            f"Links between a summary and its own parts are not used: {listing(inward)}."
        )
    return graph


def _leaf_pairs(
    before: str, after: str, kind: str, work: dict[str, Work], outline: Outline
) -> Iterator[tuple[str, str]]:
    """A summary starts with its first part and finishes with its last."""
    firsts = [each for each in outline.leaves(before) if not work[each].follows]
    seconds = outline.leaves(after)
    if firsts and kind[0] == "S":
        firsts = [min(firsts, key=lambda each: work[each].first)]
    if seconds and kind[1] == "F":
        seconds = [max(seconds, key=lambda each: work[each].last)]
    return product(firsts, seconds)


def _check_size(links: int) -> None:
    if links > limits.SCHEDULE_LINKS:
        raise InputError(
            f"The schedule has more than {limits.SCHEDULE_LINKS:,} links, counting a link of a "
            "summary once for each of its parts. Link large summaries through a milestone."
        )
