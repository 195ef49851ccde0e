"""Builds a prestress model in OpenSeesPy and runs it.

It takes what cantilever-cyclic.json uses: one rectangular segment of blocks in N and mm, fixed at
its start, with straight pretensioned tendons and one displace stage at the tip.
"""

import math
import os
import time
from dataclasses import dataclass
from itertools import count
from typing import Any

import openseespy.opensees as ops

Json = dict[str, Any]

# prestress accepts a residual of 1e-8 of the greatest force in the concrete, with moments divided
# by the depth. Measuring lengths in depths gives OpenSees's maximum norm the same meaning.
TOLERANCE = 1e-8
# Shear stiffness over EI / L^2. This adds 3e-4 to a deflection; a stiffer one would only cost
# OpenSees iterations on rounding.
RIGID_SHEAR = 1e4


@dataclass(frozen=True)
class Settings:
    system: str
    algorithm: str


@dataclass(frozen=True)
class Outcome:
    seconds: float
    """The time in the analysis alone, without building the model."""
    turns: list[float]
    """The force at each turning point that was reached."""


class Beam:
    """The model in OpenSees's domain, with lengths in units of the section's depth."""

    def __init__(self, model: Json) -> None:
        (segment,) = model["segments"]
        self.model = model
        self.section = model["sections"][segment["section"]]
        self.unit: float = self.section["depth"]
        self.blocks: int = segment["elements"]
        self.block: float = segment["length"] / self.blocks / self.unit
        self.tags = count(1)
        ops.wipe()
        ops.logFile(os.devnull, "-noEcho")
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        self.nodes = [self.node(i * self.block, 0.0) for i in range(self.blocks + 1)]
        ops.fix(self.nodes[0], 1, 1, 1)
        self.add_blocks()
        for tendon in model["tendons"].values():
            self.add_tendon(tendon)

    def node(self, x: float, y: float) -> int:
        ops.node(tag := next(self.tags), x, y)
        return tag

    def law(self, kind: str, *parameters: float) -> int:
        ops.uniaxialMaterial(kind, tag := next(self.tags), *parameters)
        return tag

    def material(self, name: str) -> int:
        law, stress = self.model["materials"][name], self.unit**2
        if law["law"] == "kent-park":
            return self.law("Concrete01", -law["fc"] * stress, -law["eps_c"], -law["fcu"] * stress, -law["eps_cu"])
        return self.law("Steel02", law["fy"] * stress, law["E"] * stress, law["b"], law["R0"], law["cR1"], law["cR2"])

    def add_blocks(self) -> None:
        width = self.section["width"] / self.unit
        concrete = self.material(self.section["material"])
        bars = [(bar, self.material(bar["material"])) for bar in self.section["bars"]]
        ops.section("Fiber", 1, "-noCentroid")
        ops.patch("rect", concrete, self.section["layers"], 1, -0.5, -width / 2, 0.5, width / 2)
        for bar, steel in bars:
            ops.fiber(0.5 - bar["depth"] / self.unit, 0.0, bar["area"] / self.unit**2, steel)
        ops.geomTransf("Linear", 1)
        ops.beamIntegration("Legendre", 1, 1, 1)
        law = self.model["materials"][self.section["material"]]
        modulus = 2 * law["fc"] / law["eps_c"] * self.unit**2
        inertia = RIGID_SHEAR * width / 12 / (4 * self.blocks**2)
        for start, end in zip(self.nodes, self.nodes[1:], strict=False):
            ops.element("dispBeamColumn", next(self.tags), start, end, 1, 1)
            ops.element("ModElasticBeam2d", next(self.tags), start, end, 0.0, modulus, inertia, 1.0, 1.0, 1.0, 1)

    def add_tendon(self, tendon: Json) -> None:
        level = 0.5 - tendon["profile"][0]["depth"] / self.unit
        embedded = round(tendon["embedment"]["start"] / self.unit / self.block)
        strain = virgin_strain(
            self.model["materials"][tendon["material"]], tendon["stressing"]["force"] / tendon["area"]
        )
        steel = self.law("InitStrainMaterial", self.material(tendon["material"]), strain)
        bond = tendon["bond"]
        strength = bond["tau_y"] * tendon["perimeter"] * self.block * self.unit
        grip = self.law("Steel01", strength, strength / bond["slip_y"] * self.unit, bond["b"])
        anchor = self.law("Elastic", 1e5 * tendon["area"] * self.model["materials"][tendon["material"]]["E"])

        previous = self.node(-embedded * self.block, level)
        ops.fix(previous, 1, 1, 1)
        for i in range(1 - embedded, self.blocks + 1):
            node = self.node(i * self.block, level)
            ops.fix(node, 0, 1, 1)
            ops.element("Truss", next(self.tags), previous, node, tendon["area"] / self.unit**2, steel)
            if i < 0:
                ops.fix(concrete := self.node(i * self.block, 0.0), 1, 1, 1)
            else:
                concrete = self.nodes[i]
            link = anchor if i == self.blocks else grip
            ops.element("twoNodeLink", next(self.tags), concrete, node, "-mat", link, "-dir", 2, "-shearDist", 1.0)
            previous = node


def virgin_strain(law: Json, stress: float) -> float:
    """The strain at which Menegotto and Pinto's first curve reaches a stress, by bisection."""
    low, high = 0.0, 10.0
    for _ in range(60):
        z = (low + high) / 2
        reached = law["fy"] * (law["b"] * z + (1 - law["b"]) * z / (1 + z ** law["R0"]) ** (1 / law["R0"]))
        low, high = (z, high) if reached < stress else (low, z)
    return float(low * law["fy"] / law["E"])


def run(model: Json, settings: Settings, force_scale: float) -> Outcome:
    """Releases the tendons and follows the history, until its end or the first step that fails."""
    beam = Beam(model)
    stage, tip = model["stages"][1], beam.nodes[-1]
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(settings.system)
    ops.test("NormUnbalance", TOLERANCE * force_scale, 100, 0, 0)
    ops.algorithm(settings.algorithm)
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")

    turns: list[float] = []
    started, at = time.perf_counter(), 0.0
    if ops.analyze(1) == 0:
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        ops.load(tip, 0.0, -1.0, 0.0)
        for to in stage["to"]:
            steps = math.ceil(abs(to - at) / stage["step"] * (1 - 1e-9))
            ops.integrator("DisplacementControl", tip, 2, (at - to) / steps / beam.unit)
            if ops.analyze(steps) != 0:
                break
            turns.append(ops.getLoadFactor(1))
            at = to
    return Outcome(time.perf_counter() - started, turns)
