#!/usr/bin/env python3
"""Repeats every row of docs/performance.md, or those whose names match a pattern, such as '*doit*'.

It packs and installs this source as the tool, unless --pedflow names one. The two sides of a row run in turn, and the row
gives the ratio of their median wall times. Needs Linux, the .NET SDK, gcc and doit (Debian: python3-doit).
"""
import argparse
import fnmatch
import itertools
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path

sys.dont_write_bytecode = True
from sides import Commands, Side, Watch

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
PAPER = ["reproduce-all"]
ANIMATIONS = ["reproduce-all", "--pipeline", "pipelines/animations.json"]


@dataclass(frozen=True)
class Row:
    name: str
    ours: Callable[[], Side]
    baseline: Callable[[], Side]
    rounds: int = 7


def remove(folder: Path, *patterns: str) -> None:
    for path in [path for pattern in patterns for path in folder.glob(pattern)]:
        shutil.rmtree(path) if path.is_dir() else path.unlink()


def blocks(start: float, end: float, density: float) -> dict[str, object]:
    return {"blocks": [{"from": start, "to": end, "density": density}]}


def new_epsilons() -> Iterator[float]:
    """Values near the paper's 0.5, so that each costs about as much, and none is in the cache."""
    return (thousandths / 1000 for thousandths in itertools.count(501))


class Bench:
    """Prepares the sides of the rows, each in a folder of its own."""

    def __init__(self, work: Path, pedflow: str | None) -> None:
        self.work, self.given, self.watches = work, pedflow, ExitStack()

    @cached_property
    def pedflow(self) -> str:
        if self.given:
            return os.path.abspath(shutil.which(self.given) or sys.exit(f"{self.given} is not a program."))
        packages, tool = str(self.work / "packages"), self.work / "tool"
        install = ["dotnet", "tool", "install", "PedFlowPipeline", "--tool-path", str(tool), "--source", packages]
        Commands(ROOT, [["dotnet", "pack", "PedFlowPipeline.csproj", "--output", packages], install]).measure()
        return str(tool / "pedflow")

    def folder(self, *setup: list[str]) -> Path:
        folder = Path(tempfile.mkdtemp(dir=self.work))
        for command in setup:
            Commands(folder, [command]).measure()
        return folder

    def pipeline(self, stages: dict[str, object]) -> Path:
        folder = self.folder()
        (folder / "pipeline.json").write_text(json.dumps({"version": 1, "seed": 7, "stages": stages}))
        return folder

    def cold(self, folder: Path, *calls: list[str]) -> Side:
        return Commands(folder, [[self.pedflow, *call] for call in calls], lambda: remove(folder, ".pedflow", "results"))

    def model(self, start: dict[str, object], stage: dict[str, object], jobs: int = 1) -> Side:
        stages = {"start": {"kind": "initial-data", **start}, "model": {"initial": "start", **stage}}
        return self.cold(self.pipeline(stages), ["run", "--jobs", str(jobs)])

    def ensemble(self, method: str, replicas: int = 20_000, jobs: int = 1, stretch: int = 1) -> Side:
        start = {"length": 280 * stretch, "right": blocks(60, 68, 1), "left": blocks(212, 220, 1)}
        stage = {"kind": "ca-ensemble", "speeds": {"c0": 0.8, "a": 2}, "cells": 1400 * stretch, "times": [210], "method": method}
        return self.model(start, {**stage, "replicas": replicas, **({"dt": 0.01} if method == "fixed-step" else {})}, jobs)

    def paper(self, *calls: list[str]) -> Side:
        return self.cold(self.folder([self.pedflow, "init", "--paper"]), *calls)

    def reproduced_paper(self) -> Path:
        return self.folder([self.pedflow, "init", "--paper"], [self.pedflow, *PAPER])

    def set_epsilon(self) -> Side:
        command, epsilons = [self.pedflow, "run", "--set", ""], new_epsilons()

        def choose() -> None:
            command[-1] = f"mixedEpsilon={next(epsilons)}"

        return Commands(self.reproduced_paper(), [command], choose)

    def watch(self, stage: str = "report") -> Side:
        folder, epsilons = self.reproduced_paper(), new_epsilons()
        source = folder / "pipelines" / "mixed.json"
        before, after = source.read_text().split('"mixedEpsilon": 0.5')

        def save() -> None:
            source.write_text(f'{before}"mixedEpsilon": {next(epsilons)}{after}')

        return self.watches.enter_context(closing(Watch(self.pedflow, folder, stage, save)))

    def dotnet_run(self) -> Side:
        folder, command = self.folder(), ["dotnet", "run", "--", *PAPER]
        shutil.copytree(ROOT, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns(".git", ".pedflow", "artifacts"))
        return self.after_one_run(folder, command, command)

    def empty_project(self) -> Side:
        folder = self.folder(["dotnet", "new", "console", "--name", "Empty", "--output", "."])
        return self.after_one_run(folder, ["dotnet", "run"], ["dotnet", "run"])

    def starts(self, count: int) -> Side:
        stage = {"kind": "initial-data", "length": "${length}", "right": blocks(1, 2, 0.5)}
        folder = self.pipeline({"start/${length}": {"foreach": {"length": list(range(10, 10 + count))}, **stage}})
        return self.after_one_run(folder, [self.pedflow, "run"], [self.pedflow, "run"])

    def loop_in_c(self) -> Side:
        folder = self.folder(["gcc", "-O3", "-march=native", "-o", "ensemble", f"{HERE}/baselines/ensemble.c", "-lm"])
        return Commands(folder, [["./ensemble", "plain"]])

    def graph(self, tool: str, stages: int, cold: bool) -> Side:
        folder = self.folder([sys.executable, f"{HERE}/baselines/graph.py", str(stages), "."])
        command = ["doit", "-n2"] if tool == "doit" else [self.pedflow, "run", "--jobs", "2"]
        if cold:
            return Commands(folder, [command], lambda: remove(folder, ".pedflow", "results", ".doit.db*", "doit-*"))
        return self.after_one_run(folder, command, ["doit"] if tool == "doit" else command)

    @staticmethod
    def after_one_run(folder: Path, first: list[str], timed: list[str]) -> Side:
        Commands(folder, [first, timed]).measure()
        return Commands(folder, [timed])

    def rows(self) -> Iterator[Row]:
        paper = partial(self.paper, PAPER)
        yield Row("changed epsilon by watch / cold paper", self.watch, paper, rounds=15)
        yield Row("changed epsilon by run --set / cold paper", self.set_epsilon, paper, rounds=15)
        yield Row("dotnet run, nothing to do / empty project", self.dotnet_run, self.empty_project)
        yield Row("cold paper and animations / loop in C", partial(self.paper, PAPER, ANIMATIONS), self.loop_in_c, rounds=3)
        yield Row("cold paper / loop in C", paper, self.loop_in_c, rounds=3)
        for stages, cold in ((45, False), (5000, False), (5000, True)):
            yield Row(f"{stages} commands, {'cold' if cold else 'nothing to do'} / doit",
                      partial(self.graph, "pedflow", stages, cold), partial(self.graph, "doit", stages, cold), 7 if cold else 31)
        yield Row("50000 starts, nothing to do / 5000", partial(self.starts, 50_000), partial(self.starts, 5000), rounds=3)
        for method in ("exact", "fixed-step"):
            yield Row(f"scaling: {method}, two threads / one",
                      partial(self.ensemble, method, jobs=2), partial(self.ensemble, method), rounds=3)
        exact = partial(self.ensemble, "exact")
        yield Row("scaling: 200000 replicas / 20000", partial(exact, replicas=200_000), exact, rounds=1)
        for stretch in (10, 100):
            yield Row(f"scaling: {1400 * stretch} cells / 1400", partial(exact, stretch=stretch), exact, rounds=3)


def compare(row: Row, rounds: int) -> str:
    sides = row.ours(), row.baseline()
    measures = list(zip(*([side.measure() for side in sides] for _ in range(rounds))))
    ours, theirs = (statistics.median(one.seconds for one in side) for side in measures)
    memory, their_memory = (max(one.megabytes for one in side) for side in measures)
    return f"| {row.name} | {ours / theirs:.2f} | {ours:.2f} | {theirs:.2f} | {memory:.0f} | {their_memory:.0f} |"


def memory_of_watch(watch: Side) -> str:
    sizes = [watch.measure().megabytes for _ in range(200)]
    medians = (f"{statistics.median(sizes[start:start + 40]):.0f}" for start in range(0, 200, 40))
    return f"The memory of watch when idle, as the median of each 40 edits, in MB: {', '.join(medians)}"


def in_process(*arguments: str) -> None:
    """The rows that time the library alone, without start-up."""
    print(flush=True)
    subprocess.run(["dotnet", "run", "-c", "Release", "--project", HERE, "--", *arguments], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("patterns", nargs="*", default=["*"], help="also 'watch memory', 'kernels' and 'CA over PDE'")
    parser.add_argument("--pedflow", help="a program that is installed already")
    parser.add_argument("--rounds", type=int, help="for every row, in place of its own number")
    args = parser.parse_intermixed_args()
    if args.rounds is not None and args.rounds < 1:
        parser.error("--rounds must be at least 1.")

    with tempfile.TemporaryDirectory() as work:
        bench = Bench(Path(work), args.pedflow)
        names = [row.name for row in bench.rows()] + ["watch memory", "kernels", "CA over PDE"]
        for pattern in args.patterns:
            if not fnmatch.filter(names, pattern):
                parser.error(f"no row matches '{pattern}'. The rows are:\n  " + "\n  ".join(names))
        wanted = {name for pattern in args.patterns for name in fnmatch.filter(names, pattern)}

        print("| row | ratio | seconds | baseline's | MB | baseline's |\n|---|---|---|---|---|---|", flush=True)
        for row in bench.rows():
            if row.name in wanted:
                with bench.watches:
                    print(compare(row, args.rounds or row.rounds), flush=True)
        if "watch memory" in wanted:
            with bench.watches:
                print(f"\n{memory_of_watch(bench.watch('figures/fig-5.3'))}", flush=True)
    if "kernels" in wanted:
        in_process("kernels", *(["--rounds", str(args.rounds)] if args.rounds else []))
    if "CA over PDE" in wanted:
        in_process("--filter", "*PdeAgainstLattice*")


if __name__ == "__main__":
    main()
