"""docs/performance.md."""

import os
import platform
from importlib.metadata import version

from llvmlite import binding

from benchmarks import files, growth, motions, solver, window
from support.markdown import table

RATIOS = ("", "Yure", "Peer", "Times faster", "Aim")


def page():
    waits, megabytes = window.waiting_times()
    match, (ours, theirs) = motions.matching()
    packages = ", ".join(f"{name} {version(name)}" for name in ("openseespy", "gmspy", "pyrotd", "eqsig", "reqpy-M"))
    return f"""# Performance

`python tests/write_page.py performance` measures everything here in one run and rewrites this page. It needs the `peers`
extra and the real records (see [Architecture](architecture.md)).

Measured on {os.cpu_count()} virtual cores ({binding.get_host_cpu_name()}), {platform.system()}, Python {platform.python_version()}, against {packages}.
Each time is the best of several warm rounds on one thread unless it says otherwise; peers that take many seconds and the
window's times are single runs. On a shared machine times differ by about a fifth from run to run.

## Against OpenSeesPy

Same model, mesh, motion and 0.005 s step. OpenSees is timed for one `analyze` call with no recorder, its model already
built. Yure is timed for the whole call: assembly, modes, the run and its result. Both must end at the same displacement
or base shear. The frame's walls, which a push along X does not load, are left out of the OpenSees model.

{table(RATIOS, solver.against_opensees())}

Within an IDA, small bilinear models run 32 scales at once in vector lanes. Other rules run one by one, about as fast as
a single run.

## Two threads

An IDA under Takatori.

{table(("", "One thread", "Two", "Times faster", "Aim"), solver.threads())}

## Spectra and matching

The El Centro pair at 300 periods from 0.02 to 10 s. The peer named is the fastest of those that offer the calculation.

{table(RATIOS, [*motions.against_packages(), match])}

Over 0.1–5 s the matched pair's ratios to the target lie in {ours} for Yure and {theirs} for reqpy-M.

## Waiting times

{table(("", "Time", "Aim"), [*solver.absolute(), *motions.absolute(), *waits])}

The window's times are from source, drawn off screen. With the 10,000-run study done, its process had used at most
{megabytes:.0f} MB.

## Large files

Projects of twenty time histories under El Centro, each turned and scaled differently. Opening is to take under 2 s and
1.5 GB. Memory is the whole process's.

{table(("", "File", "Opening", "Memory while running them"), files.projects())}

CSV records in Shift_JIS. Reading is to add under ten times the file's size in memory, and a refusal to come within 2 s.

{table(("", "Time", "Over NumPy's loadtxt", "Memory over size"), files.records())}

## Ten times the size

Memory is the most that the call's arrays and objects held at once. Histories are thinned beyond 400 MB.

{table(("", "Time", "Factor", "Memory (MB)"), growth.tenfold())}
"""
