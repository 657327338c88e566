"""Projects that work at once, on synthetic motions."""

from yure import load_model
from yure.analysis.history_result import HistorySettings
from yure.motion import examples
from yure.project import Analysis, Project, TitleBlock
from yure_app.language import tr
from yure_app.motions.tab import bundled_motion


def first_project() -> Project:
    project = Project(title_block=TitleBlock(title=tr("Demo")))
    for name in ("eccentric-c-w1", "eccentric-4-bilinear", "shear-5-standard", "mss-1.0"):
        project, _ = project.added("models", load_model(f"example:{name}"))
    for name in examples.NAMES:
        project, _ = project.added("motions", bundled_motion(name))
    first = Analysis(
        name=tr("Time history"),
        settings=HistorySettings(),
        models=(min(project.models),),
        motions=(min(project.motions),),
    )
    return project.added("analyses", first)[0]
