"""A member model's description, tables and drawings."""

from dataclasses import replace

from yure.model import MemberModel
from yure.model.display.drafts import Draft
from yure.model.display.fields import joint_panels_field
from yure.model.display.joints import panels_table
from yure.model.display.members import tables
from yure.model.display.model_display import ModelDisplay
from yure.model.display.scenes.member_model import member_views, report_drawings
from yure.model.display.scenes.skeleton import Skeleton
from yure.show.drawing import Drawing, View
from yure.show.form import Field
from yure.show.language import tr
from yure.show.table import Table


class MemberDisplay(ModelDisplay):
    model: MemberModel

    @staticmethod
    def title() -> str:
        return tr("Member model")

    def description(self) -> str:
        joints = (
            tr("Joints are shear panels: Kim and LaFave's in concrete, and the AIJ's in steel (unconfirmed).")
            if self.model.joint_panels
            else tr("Joints do not deform.")
        )
        members = tr(
            "A three-dimensional frame of straight members between nodes, with small displacements. A rigid floor ties "
            "its nodes' sway and twist. A member is elastic in axial force, shear and torsion, and may have a plastic "
            "hinge at each end. Interacting hinges are fibre sections, which yield under axial force too. Members have "
            "no mass, and masses weigh nothing. The loads are applied first, and stay on. Members do not buckle, "
            "locally or as a whole."
        )
        return f"{members} {joints}"

    def views(self) -> dict[str, View]:
        return member_views(Skeleton.of(self.model))

    def drawings(self) -> list[Drawing]:
        return report_drawings(Skeleton.of(self.model))

    def _fields(self, draft: Draft) -> list[Field]:
        return [joint_panels_field()] if self.model.joint_panels else []

    def _entered_rows(self, draft: Draft) -> list[Table]:
        return tables.input_tables(self.model, draft)

    def derived_tables(self) -> list[Table]:
        return [*tables.derived_tables(self.model), *([self._joints_table()] if self.model.joint_layout.joints else [])]

    def _joints_table(self) -> Table:
        layout, geometry = self.model.joint_layout, self.model.geometry
        storeys = geometry.storeys_at(geometry.positions[[each.node for each in layout.joints], 2]) + 1
        table = panels_table(
            storeys.tolist(), list(map(layout.name, layout.joints)), list(map(layout.panel, layout.joints))
        )
        return replace(table, note=tr("A steel panel's My is shown without its column's axial force, which lowers it."))
