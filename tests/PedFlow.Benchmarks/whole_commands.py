#!/usr/bin/env python3
"""Times whole commands of an installed pedflow against their baselines, and prints the ratios of docs/performance.md.

    whole_commands.py PEDFLOW [--baselines DIR] [--rounds N] [ROW_PATTERN ...]

The two sides of a row run in turn, and the row gives the ratio of their median wall times. DIR holds ensemble.c, pde.c
and graph.py; without it, only the rows that compare pedflow with itself are run. Needs Linux, gcc, doit and snakemake.
"""
import argparse
import fnmatch
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Side:
    """A command in a folder. `before` runs, untimed, ahead of every round."""

    command: list[str]
    folder: Path
    before: Callable[[], object] = lambda: None

    def measure(self) -> tuple[float, float]:
        """Wall seconds, and peak resident memory in MB."""
        self.before()
        os.sync()
        with tempfile.TemporaryFile() as log:
            start = time.perf_counter()
            _, status, usage = os.wait4(subprocess.Popen(self.command, cwd=self.folder, stdout=log, stderr=log).pid, 0)
            seconds = time.perf_counter() - start
            if status:
                log.seek(0)
                sys.exit(f"{self.command} failed:\n{log.read().decode()[-2000:]}")
        return seconds, usage.ru_maxrss / 1024


Row = tuple[str, Callable[[], tuple[Side, Side]]]


def remove(folder: Path, *patterns: str) -> None:
    for path in [path for pattern in patterns for path in folder.glob(pattern)]:
        shutil.rmtree(path) if path.is_dir() else path.unlink()


def blocks(start: float, end: float, density: float) -> dict[str, object]:
    return {"blocks": [{"from": start, "to": end, "density": density}]}


class Bench:
    def __init__(self, pedflow: str, baselines: Path | None, work: Path) -> None:
        self.pedflow, self.baselines, self.work = pedflow, baselines, work

    def folder(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.work))

    def cold(self, folder: Path, *arguments: str) -> Side:
        return Side([self.pedflow, *arguments], folder, lambda: remove(folder, ".pedflow", "results"))

    def model(self, start: dict[str, object], stage: dict[str, object], jobs: int = 1) -> Side:
        folder = self.folder()
        stages = {"start": {"kind": "initial-data", **start}, "model": {"initial": "start", **stage}}
        (folder / "pipeline.json").write_text(json.dumps({"version": 1, "seed": 7, "stages": stages}))
        return self.cold(folder, "run", "--jobs", str(jobs))

    def ensemble(self, method: str, replicas: int = 5000, jobs: int = 1, stretch: int = 1) -> Side:
        start = {"length": 280 * stretch, "right": blocks(60, 68, 1), "left": blocks(212, 220, 1)}
        stage = {"kind": "ca-ensemble", "speeds": {"c0": 0.8, "a": 2}, "cells": 1400 * stretch, "times": [210], "method": method}
        return self.model(start, {**stage, "replicas": replicas, **({"dt": 0.01} if method == "fixed-step" else {})}, jobs)

    def pde(self, cells: int) -> Side:
        start = {"length": 420, "right": blocks(140, 210, 0.6), "left": blocks(186.6, 233.3, 0.6)}
        return self.model(start, {"kind": "pde", "speeds": {"c0": 1, "a": 2}, "cells": cells, "epsilon": 1.5, "times": [150]})

    def paper(self) -> Side:
        folder = self.folder()
        Side([self.pedflow, "init", "--paper"], folder).measure()
        return self.cold(folder, "reproduce-all")

    def changed_epsilon(self) -> Side:
        paper = self.paper()
        paper.measure()
        values = iter(range(51, 10_000))
        source = paper.folder / "pipeline.json"
        text = source.read_text()
        return Side(paper.command, paper.folder, lambda: source.write_text(
            text.replace('"seed"', f'"params": {{"mixedEpsilon": {next(values) / 100}}}, "seed"')))

    def c(self, name: str, *arguments: str) -> Side:
        flags = ["-mprefer-vector-width=512", "-ffast-math"] if name == "pde" else []
        subprocess.run(["gcc", "-O3", "-march=native", *flags, "-o", self.work / name, f"{self.baselines}/{name}.c", "-lm"], check=True)
        return Side([str(self.work / name), *arguments], self.work)

    def graph(self, tool: str, stages: int, cold: bool) -> Side:
        folder = self.folder()
        subprocess.run([sys.executable, f"{self.baselines}/graph.py", str(stages), folder], check=True, capture_output=True)
        command = {"pedflow": [self.pedflow, "run", "--jobs", "2"], "doit": ["doit", "-n2"],
                   "snakemake": ["snakemake", "-c2", "--scheduler", "greedy", "-q"]}[tool]
        if cold:
            return Side(command, folder, lambda: remove(folder, ".pedflow", "results", ".doit.db*", "doit-*", ".snakemake", "smk"))
        Side(command, folder).measure()
        return Side(["doit"] if tool == "doit" else command, folder)

    def rows(self) -> Iterator[Row]:
        yield "two threads / one", lambda: (self.ensemble("exact", 20_000, jobs=2), self.ensemble("exact", 20_000))
        yield "two threads / one, fixed-step", lambda: (self.ensemble("fixed-step", 20_000, jobs=2), self.ensemble("fixed-step", 20_000))
        yield "replicas: 200,000 / 20,000", lambda: (self.ensemble("exact", 200_000), self.ensemble("exact", 20_000))
        yield "lattice: 14,000 / 1,400", lambda: (self.ensemble("exact", 20_000, stretch=10), self.ensemble("exact", 20_000))
        yield "lattice: 140,000 / 1,400", lambda: (self.ensemble("exact", 20_000, stretch=100), self.ensemble("exact", 20_000))
        yield "one changed epsilon / cold", lambda: (self.changed_epsilon(), self.paper())
        if self.baselines is None:
            return
        for method in ("exact", "fixed-step"):
            yield f"ensemble {method} / C", lambda m=method: (self.ensemble(m), self.c("ensemble", m))
        yield "pde 5120 / C", lambda: (self.pde(5120), self.c("pde", "5120"))
        yield "cold reproduce-all / plain C", lambda: (self.paper(), self.c("ensemble", "plain"))
        for tool in ("doit", "snakemake"):
            for stages, cold in ((45, False), (5000, False), (5000, True)):
                yield (f"{'cold' if cold else 'nothing to do'}, {stages} stages / {tool}",
                       lambda t=tool, n=stages, c=cold: (self.graph("pedflow", n, c), self.graph(t, n, c)))
        for cold in (False, True):
            yield (f"stages: 50,000 / 5,000, {'cold' if cold else 'nothing to do'}",
                   lambda c=cold: (self.graph("pedflow", 50_000, c), self.graph("pedflow", 5000, c)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("pedflow")
    parser.add_argument("patterns", nargs="*", default=["*"])
    parser.add_argument("--baselines", type=lambda path: Path(path).resolve())
    parser.add_argument("--rounds", type=int, default=5)
    args = parser.parse_intermixed_args()
    pedflow = shutil.which(args.pedflow) or sys.exit(f"{args.pedflow} is not a program.")
    print("| row | ratio | seconds | baseline's | MB | baseline's |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as work:
        for name, prepare in Bench(os.path.abspath(pedflow), args.baselines, Path(work)).rows():
            if any(fnmatch.fnmatch(name, pattern) for pattern in args.patterns):
                sides = prepare()
                rounds = [[side.measure() for side in sides] for _ in range(args.rounds)]
                ours, theirs = (statistics.median(r[i][0] for r in rounds) for i in (0, 1))
                memory = [max(r[i][1] for r in rounds) for i in (0, 1)]
                print(f"| {name} | {ours / theirs:.2f} | {ours:.2f} | {theirs:.2f} | {memory[0]:.0f} | {memory[1]:.0f} |", flush=True)


if __name__ == "__main__":
    main()
