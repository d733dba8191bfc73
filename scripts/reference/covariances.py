#!/usr/bin/env python3
"""Writes kernels/testdata/covariances.json: every family in 1, 2 and 3 dimensions. Needs mpmath.

The Lagrangian forms invert B directly, and Cox-Isham is integrated over the velocity
itself along its one random axis, so neither shares a method with the Go code.
"""

import json
import random
from pathlib import Path

from mpmath import besselk, det, exp, eye, gamma, hyperu, matrix, mp, mpf, norm, npdf, quad, sqrt

mp.dps = 30
rng = random.Random(7959)


def number(low: float = 0.3, high: float = 2.5) -> float:
    return round(rng.uniform(low, high), 2)


def matern(x: mpf, nu: mpf) -> mpf:
    return 2 * (x / 2) ** nu * besselk(nu, x) / gamma(nu) if x else mpf(1)


RADIAL = {
    "gauss": ("", lambda x, p: exp(-x**2)),
    "matern": ("smoothness", lambda x, p: matern(x, p["smoothness"])),
    "ch": ("smoothness tail", lambda x, p: hyperu(p["tail"], 1 - mpf(p["smoothness"]), x**2)
           / hyperu(p["tail"], 1 - mpf(p["smoothness"]), 0) if x else 1),
    "cauchy": ("tail", lambda x, p: 1 / (1 + x**2) ** p["tail"]),
    "gh": ("index rate", lambda x, p: sqrt(1 + x**2) ** p["index"]
           * besselk(p["index"], p["rate"] * sqrt(1 + x**2) * p["range"])
           / besselk(p["index"], mpf(p["rate"]) * p["range"])),
}


def lagrangian(shape: str, extra: str) -> tuple:
    names, radial = RADIAL[shape]

    def value(p: dict, e: matrix, u: mpf, d: int) -> mpf:
        b = eye(d) + u**2 * matrix(p["spread"]) if "spread" in p else eye(d)
        r = sqrt((e.T * b**-1 * e)[0])
        return radial(r / p["range"], p) / sqrt(det(b)) ** (mpf(p.get("decay", d)) / d)

    return f"range velocity {names} {extra}", value


def cox_isham(p: dict, e: matrix, u: mpf, d: int) -> mpf:
    covariance = matrix(p["velocityCovariance"])
    axis = u * covariance[:, 0] / sqrt(covariance[0, 0])
    nearest = (axis.T * e)[0] / norm(axis) ** 2 if u else 0
    return quad(lambda z: npdf(z) * matern(norm(e - z * axis) / p["range"], p["smoothness"]),
                sorted({-12, -4, 0, 4, 12, max(-12, min(nearest, 12))}))


def cascade(p: dict, e: matrix, u: mpf, d: int) -> mpf:
    nu = mpf(p["smoothness"])

    def pattern(log_ratio: mpf) -> mpf:
        ratio = exp(log_ratio)
        rho2 = 4 * nu * mpf(p["range"]) ** 2 * ratio
        b = eye(d) + u**2 * matrix(p["spread"]) / ratio ** p["lifetimePower"]
        behind = e + u * matrix(p["velocity"]) / (1 + rho2 / mpf(p["stillSize"]) ** 2)
        return (nu * ratio) ** nu * exp(-nu * ratio - (behind.T * b**-1 * behind)[0] / rho2) / sqrt(det(b))

    return quad(pattern, [-48, -24, -12, -6, -3, -1, 1, 3, 6], method="gauss-legendre", maxdegree=4) / gamma(nu)


def stein(p: dict, e: matrix, u: mpf, d: int) -> mpf:
    def part(n: mpf, x: mpf) -> mpf:
        return matern(x, n) * gamma(n) / gamma(n + mpf(d) / 2)

    nu = mpf(p["smoothness"])
    return part(nu + abs(u) * p["smoothingRate"], norm(e) / p["range"]) / part(nu, 0)


def symmetric(names: str, formula) -> tuple:
    return f"timeRange {names}", lambda p, e, u, d: formula(
        p, norm(e) / p.get("range", 1), abs(u) / p["timeRange"], mpf(d))


def gneiting(p: dict, s: mpf, t: mpf, d: mpf) -> mpf:
    psi = 1 + t ** p["timePower"]
    stretch = sqrt(psi) ** p["interaction"]
    return matern(s / stretch, p["smoothness"]) / stretch**d / psi ** p["timeTail"]


def fonseca_steel(p: dict, s: mpf, t: mpf, d: mpf) -> mpf:
    space, time = s ** p["spacePower"], 1 + t ** p["timePower"]
    return matern(sqrt(4 * space), p["smoothness"]) / (space + time) ** p["jointTail"] / time ** p["timeTail"]


FAMILIES = {
    **{f"l-{shape}": lagrangian(shape, "spread") for shape in RADIAL},
    **{f"gl-{shape}": lagrangian(shape, "spread decay") for shape in ("matern", "ch")},
    **{f"frozen-{shape}": lagrangian(shape, "") for shape in ("matern", "ch")},
    "cox-isham": ("range smoothness velocity velocityCovariance", cox_isham),
    "stein": ("range smoothness smoothingRate velocity", stein),
    "gneiting": symmetric("range smoothness timePower timeTail interaction", gneiting),
    "cressie-huang": symmetric("range timePower", lambda p, s, t, d: exp(-s**2 / (1 + t ** p["timePower"]))
                               / sqrt(1 + t ** p["timePower"]) ** d),
    "fonseca-steel": symmetric("range smoothness spacePower timePower jointTail timeTail", fonseca_steel),
    "separable": symmetric("range smoothness timeSmoothness",
                           lambda p, s, t, d: matern(s, p["smoothness"]) * matern(t, p["timeSmoothness"])),
    "metric": symmetric("range smoothness", lambda p, s, t, d: matern(sqrt(s**2 + t**2), p["smoothness"])),
    "station": symmetric("", lambda p, s, t, d: 0 if s else exp(-t)),
    "l-cascade": ("range smoothness velocity spread lifetimePower stillSize", cascade),
}


def parameter(name: str, d: int):
    if name == "velocity":
        return [number(-1.5, 1.5) for _ in range(d)]
    if name in ("spread", "velocityCovariance"):
        rank = d if name == "spread" else 1
        factor = [[rng.choice([-5, -3, -1, 2, 4, 6]) / 4 for _ in range(rank)] for _ in range(d)]
        return [[sum(a * b for a, b in zip(p, q)) for q in factor] for p in factor]
    limits = {"decay": (d, d + 4), "index": (-3, 3), "interaction": (0, 1), "lifetimePower": (0.2, 1.5),
              "timePower": (0.2, 2), "spacePower": (0.2, 2)}
    return number(*limits.get(name, ()))


cases = []
for family, (names, correlation) in FAMILIES.items():
    for d in (1, 2, 3):
        p = {name: parameter(name, d) for name in ["variance", *names.split()]}
        lags = [[number(-2, 2) for _ in range(d + 1)] for _ in range(3)] + [[0] * d + [1.5], [0.4] * d + [0]]
        drift = matrix(p.get("velocity", [0] * d))
        values = [float(p["variance"] * correlation(p, matrix(h) - u * drift, mpf(u), d)) for *h, u in lags]
        cases.append(json.dumps({"model": {"terms": [{"family": family, **p}]}, "lags": lags, "values": values}))
(Path(__file__).parents[2] / "kernels/testdata/covariances.json").write_text("[\n" + ",\n".join(cases) + "\n]\n")
