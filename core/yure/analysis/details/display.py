"""Columns' concrete, joint panels and supports in tables and JSON."""

from typing import Any

from yure.analysis.details.result import ColumnStrains, Details, JointPeaks, JointShears, SupportPeaks
from yure.show import units
from yure.show.language import tr
from yure.show.table import Column, Table


def _columns_table(peaks: ColumnStrains) -> Table:
    sources = tr("fibres"), tr("estimated from hinges")
    columns = [
        Column(tr("Storey"), peaks.storeys.astype(int) + 1),
        Column(tr("Name"), list(peaks.names)),
        Column(tr("Strain at the face"), peaks.face_strains, units.PER_CENT, decimals=3),
        Column(tr("Strain of the core"), peaks.core_strains, units.PER_CENT, decimals=3),
        Column(tr("Crushing strain"), peaks.limits, units.PER_CENT, decimals=3),
        Column(tr("Core over crushing"), peaks.ratios, decimals=2),
        Column(tr("Found from"), [sources[int(each)] for each in peaks.are_estimated]),
    ]
    return Table(tr("Concrete strains of the columns"), columns, peaks.ratios)


def _joints_table(peaks: JointPeaks) -> Table:
    columns = [
        Column(tr("Storey"), peaks.storeys.astype(int) + 1),
        Column(tr("Name"), list(peaks.names)),
        Column(tr("Shear strain"), peaks.strains, units.MILLIRADIAN, decimals=3),
        Column(tr("Ductility"), peaks.ductilities, decimals=2),
        Column(tr("Strain over that at the strength"), [each or None for each in peaks.ratios], decimals=2),
    ]
    return Table(tr("Joint panels"), columns, peaks.ductilities)


def _rigid_joints_table(peaks: JointShears) -> Table:
    columns = [
        Column(tr("Storey"), peaks.storeys.astype(int) + 1),
        Column(tr("Name"), list(peaks.names)),
        Column(tr("Shear over strength"), peaks.ratios, decimals=2),
    ]
    return Table(tr("Rigid joints"), columns, peaks.ratios)


def supports_table(peaks: SupportPeaks) -> Table:
    columns = [
        Column(tr("Name"), list(peaks.names)),
        Column(tr("Uplift"), peaks.uplifts, units.length()),
        Column(tr("Greatest N"), peaks.compressions, units.FORCE, decimals=0),
        Column(tr("Least N"), 0.0 - peaks.tensions, units.FORCE, decimals=0),
    ]
    return Table(tr("Supports, compression positive"), columns, peaks.uplifts)


def tables(details: Details | None) -> list[Table]:
    if details is None:
        return []
    return [
        *([_columns_table(details.columns)] if details.columns else []),
        *([_joints_table(details.joints)] if details.joints else []),
        *([_rigid_joints_table(details.rigid_joints)] if details.rigid_joints else []),
        *([supports_table(details.supports)] if details.supports else []),
    ]


def _records(**columns: Any) -> list[dict[str, Any]]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def numbers(details: Details | None) -> dict[str, Any]:
    found = dict[str, Any]()
    if details and (columns := details.columns):
        found["column_strains"] = _records(
            storey=(columns.storeys.astype(int) + 1).tolist(),
            name=columns.names,
            face_strain=columns.face_strains,
            core_strain=columns.core_strains,
            crushing_strain=columns.limits,
            is_estimated=columns.are_estimated.astype(bool).tolist(),
        )
    if details and (joints := details.joints):
        found["joints"] = _records(
            storey=(joints.storeys.astype(int) + 1).tolist(),
            name=joints.names,
            shear_strain=joints.strains,
            ductility=joints.ductilities,
            ultimate_ratio=[each or None for each in joints.ratios],
        )
    if details and (rigid := details.rigid_joints):
        found["rigid_joints"] = _records(
            storey=(rigid.storeys.astype(int) + 1).tolist(), name=rigid.names, shear_ratio=rigid.ratios
        )
    if details and (supports := details.supports):
        found["supports"] = _records(
            name=supports.names,
            uplift=supports.uplifts,
            greatest_force=supports.compressions,
            least_force=0.0 - supports.tensions,
        )
    return found
