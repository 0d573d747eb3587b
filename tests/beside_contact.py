"""`model: contact` beside the analyst's deck in CalculiX."""

from dataclasses import dataclass, replace

import numpy as np

from calculix import nodal_stress, read_frd, read_point_stresses, run_ccx, with_point_stresses
from conrod import analysis, load_case, load_rod
from conrod.assess.topics.bores import distortion, out_of_round
from conrod.cad.shaping import solid_of
from conrod.exchange.contact_deck import contact_deck
from conrod.fe.assembly import Assembly, assemble
from conrod.fe.cycle import solve_cycle
from conrod.fe.joint import waist_loads
from conrod.fe.parts.pins import Pin
from conrod.mechanics.loads import loads_at
from conrod.mechanics.service import service_of
from conrod.tensors import von_mises
from support import RATED, ROOT, STOCK

BUSHLESS = [
    "small_end.bore_mm=21",
    "small_end.outer_diameter_mm=31",
    "small_end.bush=null",
    "assembly.bush_fit=null",
    "assembly.shell_fit.crush_mm=0.06",
    "assembly.small_end_clearance_mm=0.02",
    "assembly.big_end_clearance_mm=0.05",
]
# The rod, its settings, its rated case, and its overspeed in rpm.
RODS = {
    "diesel": (STOCK, ["mesh.size_mm=7"], RATED, 2460),
    "petrol": (
        ROOT / "geometry/bmw-s54.yaml",
        ["mesh.size_mm=4.5", *BUSHLESS],
        ROOT / "loadcases/bmw-s54-rated.yaml",
        8200,
    ),
    "angled": (
        ROOT / "geometry/families/angled-split.yaml",
        ["mesh.size_mm=7", "assembly.split.kind=serrated"],
        RATED,
        2460,
    ),
    "designed": (ROOT / "geometry/designed/zetor-lightest.yaml", ["mesh.size_mm=10"], RATED, 2460),
}
FIRING_DEG, OVERLAP_DEG = 375, 720


@dataclass
class State:
    """At the result's nodes."""

    displacement: np.ndarray
    stress: np.ndarray


def overspeed_and_firing(name, *more_settings):
    path, settings, rated, overspeed = RODS[name]
    rod = load_rod(path, [*settings, *more_settings])
    fast = load_case(rated, [f"speed_rpm={overspeed}", "pressure=unfired"])
    loads = [(fast, OVERLAP_DEG), (load_case(rated), FIRING_DEG)]
    solid = solid_of(rod)
    assembly = assemble(analysis.plain_mesh(solid, rod)[0], rod, service_of(rod, fast))
    return [
        Beside(assembly, loads_at(np.array([float(angle)]), case, solid.mass.properties))
        for case, angle in loads
    ]


@dataclass
class Beside:
    assembly: Assembly
    loads: object  # one step

    def __post_init__(self):
        self.history = solve_cycle(self.assembly, self.loads).history

    def ours(self):
        """As assembled, and under the load."""
        history = self.history
        return [
            State(history.displacement_modes @ weights, history.stress_modes @ weights)
            for weights in (history.assembled, history.weights[0])
        ]

    def deck(self):
        assembly = self.assembly
        text = contact_deck(assembly.model, assembly.rod, assembly.service, self.loads)
        return with_point_stresses(text)

    def theirs(self, path):
        """The same from CalculiX. A deck that has been run is not run again."""
        deck, finished = self.deck(), path.with_suffix(".log")
        if not finished.exists() or path.read_text() != deck:
            finished.unlink(missing_ok=True)
            path.write_text(deck)
            finished.write_text(run_ccx(path))
        original, mesh = self.assembly.output.original, self.history.mesh
        steps = read_frd(path.with_suffix(".frd"), original.max() + 1).values()
        states = []
        for step, at_points in zip(
            steps, read_point_stresses(path.with_suffix(".dat")), strict=True
        ):
            stress = nodal_stress(at_points, mesh.tets)
            if self.history.mirrored:  # as the other half would make them
                stress[np.abs(mesh.points[:, 2]) < 1e-5, 4:] = 0
            states.append(State(step["DISP"][original], stress))
        return states[-2:]

    def peaks(self, state):
        assessed = self.history.nodes.assessed
        regions = self.history.mesh.regions
        return {r.name.lower(): von_mises(state.stress[assessed(r)]).max() for r in regions}

    def bores(self, at_rest, loaded):
        """Close-in and ovality, in µm."""
        model = self.assembly.model
        moved = np.zeros((len(model.bodies.mesh.points), 3))
        moved[self.assembly.output.original] = loaded.displacement - at_rest.displacement
        figures = {}
        for pin in model.all_of(Pin):
            radial = out_of_round(pin.bore, (pin.bore.motion @ moved.ravel())[None])
            close_in, ovality = 1e3 * np.ravel(distortion(radial))
            figures |= {f"{pin.end}_close_in": close_in, f"{pin.end}_ovality": ovality}
        return figures

    def bolts(self, *states):
        """Over these states: each bolt's range of force in N, and of bending in N mm."""
        stresses = np.stack([state.stress for state in states], axis=-1)
        weights = np.eye(len(states))
        history = replace(
            self.history, stress_modes=stresses, weights=weights, assembled=weights[0]
        )
        loads = waist_loads(history, self.assembly.rod)
        return {
            f"{side}_bolt_{name}": np.ptp(values)
            for name, of_both in (("force", loads.force), ("bending", loads.moment))
            for side, values in zip(("left", "right"), of_both, strict=True)
        }
