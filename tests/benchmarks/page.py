"""docs/performance.md."""

import os
import platform
from importlib.metadata import version

from llvmlite import binding

from benchmarks import (
    files,
    frames,
    growth,
    large_project,
    member_editor,
    members,
    motions,
    release,
    solver,
    view,
    window,
)
from support.files.markdown import table

RATIOS = ("", "Yure", "Peer", "Times faster")


def page():
    waits, megabytes = window.waiting_times()
    match, (ours, theirs) = motions.matching()
    packages = ", ".join(f"{name} {version(name)}" for name in ("openseespy", "gmspy", "pyrotd", "eqsig", "reqpy-M"))
    return f"""# Performance

`python tests/write_page.py performance` measures everything here in one run and rewrites this page. It needs the `peers`
extra and the real records (see [Architecture](architecture.md)).

Measured on {os.cpu_count()} virtual cores ({binding.get_host_cpu_name()}), {platform.system()}, Python {platform.python_version()}, against {packages}.
Each time is the best of several warm rounds on one thread unless it says otherwise; peers that take many seconds and the
window's times are single runs. On a shared machine times, and so ratios, differ by up to a third from run to run.

## Against OpenSeesPy

Same model, mesh, motion and 0.005 s step, and the same last displacement or base shear. OpenSees is timed for one
`analyze` call with no recorder, and Yure for its whole call; both have a time history's model already built. The frame's walls are left out of both.

{table(RATIOS, solver.against_opensees())}

Studies run 16 cases of a spring model at once, with the processor's vector instructions. Frames, piers, and models with devices, bending, modal
damping, softening or P-Δ run one by one. A single run is fastest with up to eight springs and eight degrees of freedom.

## Member models

A steel tower of 30 storeys and 6 × 6 bays under 40 s of Takatori, with P-Δ and a step of 0.005 s. The last two rows run
for 10 s. Yure's time is that of the whole call on a model that is already assembled, with all its peaks, energies and
checks of equilibrium. OpenSeesPy has its quickest settings, Mumps with one factorisation, and no recorder. It is timed
for 30 steps of the strong shaking. A banded solve is LAPACK's, for a factorised matrix of the tower's size.

{table(members.HEADINGS, members.steps())}

The same tower in a project, and in the window.

{table(("", ""), members.long_history())}

## Against release {release.VERSION}

Processor time, with the two versions taking turns. The motion is Takatori. The last three rows are regular concrete
frames without walls.

{table(("", "Yure", release.VERSION, "Times faster"), release.against_release())}

## The order of a frame's nodes

The solver orders the equations itself. This is the time of an Ai pushover to 1/100, with the nodes given to it in order
and at random.

{table(("", "In order", "At random", "Factor"), frames.shuffled_nodes())}

## A frame's time step

The largest error in any of frame-15's storeys, in % along X / Y, against a step of 0.0005 s over the first 8 s. The
default step comes first. Y is the walls' direction. The error there comes from the short pulses of cracks that close
(see [Concrete walls](walls.md)).

{table(("", "Step (s)", "Drift", "Shear", "Acceleration"), frames.step_errors())}

## Two threads

An IDA of 1,024 runs under Takatori.

{table(("", "One thread", "Two", "Times faster"), solver.threads())}

## Spectra and matching

The El Centro pair at 300 periods from 0.02 to 10 s. The peer named is the fastest of those that offer the calculation.

{table(RATIOS, [*motions.against_packages(), match])}

Over 0.1–5 s the matched pair's ratios to the target lie in {ours} for Yure and {theirs} for reqpy-M.

## Waiting times

{table(("", "Time"), [*solver.absolute(), *motions.absolute(), *waits])}

The window's times are from source, drawn off screen. With the 10,000-run study done, its process had used at most
{megabytes:.0f} MB. The installed program has its solver ready compiled, so its first launch is like the later ones.

## Editing a large member model

The longest pause of the window in each edit, until the new periods are shown.

{table(("", "3,990 members", "20,460 members"), member_editor.pauses())}

## A large project in the window

The longest pause of the window, in a project of 15 models and 20 analyses. One of those is a check of 100 motions in 400
cases, and two are time histories of fifteen-storey frames. The aim is 0.5 s.

{table(("", "Longest pause"), large_project.pauses())}

## The 3D view

Frames a second for a steel tower in a view of 900 × 620 pixels, with no graphics card. The aims are 30 for 1,000 members
and 10 for 5,000. The longest pause is among opening the model, turning, playing, picking, naming and changing the view.

{table(view.HEADINGS, view.frame_rates())}

## Large files

Projects of twenty time histories under El Centro, each turned and scaled differently. Memory is
the whole process's.

{table(("", "File", "Opening", "Memory while running them"), files.projects())}

CSV records in Shift_JIS.

{table(("", "Time", "Over NumPy's loadtxt", "Memory over size"), files.records())}

## Ten times the size

Memory is the most that the call's arrays and objects held at once. Histories are thinned beyond 400 MB.

{table(("", "Time", "Factor", "Memory (MB)"), growth.tenfold())}
"""
