"""Write the example member models: `python packaging/make_steel_examples.py`.

Neither is a real building. Their sizes are usual ones for Japanese offices.
"""

from pathlib import Path

import yure

FOLDER = Path(__file__).parents[1] / "resources" / "yure_resources" / "models"


def steel_tower() -> yure.MemberModel:
    """Twelve storeys with a core on the north side, whose braces draw the centre of rigidity away from the mass."""
    # Storeys, column, beam of the short bays, beam of the long bays, and a brace's yield force in kN.
    tiers = [
        ("1-4", "□-650x650x32 r112", "H-800x300x14x28 r18", "H-900x300x16x32 r18", 2000.0),
        ("5-8", "□-600x600x25 r87.5", "H-750x250x14x25 r18", "H-800x300x14x28 r18", 1500.0),
        ("9-12", "□-550x550x19 r66.5", "H-650x250x12x22 r13", "H-700x300x12x25 r18", 1000.0),
    ]
    columns, beams, braces, dampers = [], [], [], []
    for storeys, column, short, long, strength in tiers:
        columns.append({"name": "C1", "storeys": storeys, "size": column, "steel": "BCP325"})
        beam = {"storeys": storeys, "steel": "SN490B", "stiffness_factor": 1.4}
        beams += [
            {"name": "G1", "size": short, **beam},
            {"name": "G2", "direction": "y", "y": "1", "size": long, **beam},
        ]
        # A core of 235 N/mm² steel over 5.2 m, made half as stiff again by its thicker ends.
        brace = {"storeys": storeys, "kind": "buckling-restrained", "layout": "chevron", "yield_force": strength}
        brace["stiffness"] = round(1.5 * 2.05e8 * strength / 235e3 / 5.2, -3)
        braces += [
            {"name": "V1", "direction": "x", "x": "2", "y": "3", **brace},
            {"name": "V2", "direction": "y", "x": "2, 3", "y": "2", **brace},
        ]
    for storeys, force in (("1-4", 2000.0), ("5-8", 1500.0), ("9-11", 1000.0)):
        oil = yure.OilDamper(
            stiffness=175 * force, coefficient=force / 0.032, relief_force=force, post_relief_ratio=0.02
        )
        dampers += [
            {"name": "OD1", "storeys": storeys, "direction": "x", "x": "1", "y": "1", "device": oil},
            {
                "name": "OD1",
                "storeys": storeys,
                "direction": "x",
                "x": "4",
                "y": "1",
                "layout": "reverse",
                "device": oil,
            },
            {"name": "OD2", "storeys": storeys, "direction": "y", "x": "1, 5", "y": "2", "device": oil},
        ]
    return yure.steel_frame(
        name="Steel tower with braces and oil dampers",
        spans_x=[6.4] * 4,
        spans_y=[12.8, 6.4],
        storeys=12,
        heights=[5.0, 4.0],
        floor_loads=[*[7.5] * 11, 10.0],
        columns=columns,
        beams=beams,
        braces=braces,
        dampers=dampers,
    )


def isolated_frame() -> yure.MemberModel:
    """Five braced storeys on lead rubber bearings, with natural rubber at the corners, and oil dampers."""
    rubber = {"diameter": 0.75, "rubber_thickness": 0.2}
    lead = yure.LeadRubber(
        **rubber,
        lead_diameter=0.17,
        lower=yure.Variation(stiffness=0.9, strength=0.8),
        upper=yure.Variation(stiffness=1.2, strength=1.3),
    )
    natural = yure.NaturalRubber(
        **rubber, shear_modulus=290.0, lower=yure.Variation(stiffness=0.9), upper=yure.Variation(stiffness=1.2)
    )
    oil = yure.OilDamper(stiffness=2e5, coefficient=2500.0, relief_force=800.0, post_relief_ratio=0.07)
    beam = {"steel": "SN490B", "stiffness_factor": 1.4}
    brace = {"kind": "buckling", "size": "φ-267.4x9.3", "steel": "STKN490B", "layout": "chevron"}
    return yure.steel_frame(
        name="Isolated steel frame",
        spans_x=[9.6] * 3,
        spans_y=[9.6] * 2,
        storeys=5,
        heights=[4.5, 4.0],
        floor_loads=[*[8.0] * 4, 10.0],
        base_load=15.0,
        clearance=0.65,
        columns=[
            {"name": "C1", "storeys": "1-2", "size": "□-500x500x22 r55"},
            {"name": "C1", "storeys": "3-5", "size": "□-500x500x19 r47.5"},
        ],
        beams=[
            {"name": "FG", "storeys": "0", "size": "H-900x300x16x28 r18", **beam},
            {"name": "G1", "storeys": "1-5", "size": "H-700x250x12x22 r18", **beam},
        ],
        braces=[
            {"name": "V1", "direction": "x", "x": "2", **brace},
            {"name": "V2", "direction": "y", "x": "2, 3", **brace},
        ],
        dampers=[
            {"name": "OD", "storeys": "0", "direction": "x", "x": "2", "y": "1, 3", "device": oil},
            {"name": "OD", "storeys": "0", "direction": "y", "x": "1, 4", "y": "1", "device": oil},
        ],
        bearings=[
            {"name": "LRB", "device": lead, "vertical_stiffness": 3e6},
            {"name": "NRB", "x": "1, 4", "y": "1, 3", "device": natural, "vertical_stiffness": 2.3e6},
        ],
    )


if __name__ == "__main__":
    yure.save_model(steel_tower(), FOLDER / "steel-tower.toml")
    yure.save_model(isolated_frame(), FOLDER / "isolated-frame.toml")
