"""Ready tariff shapes, sized to a typical consignment so that they suit any unit."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from postscen.model.scenario import LEGS
from postscen.model.tariff import Band, Tariff

DEFAULT_PRESET = "weight-bands"


@dataclass(frozen=True)
class Preset:
    title: str
    bands: Callable[[float], list[Band]]  # for a typical volume, at a rate near 1 per unit


def _incremental(typical: float) -> list[Band]:
    low, high = _round(typical / 2), _round(typical * 2)
    return [
        Band(low, per_unit=1.2),
        Band(high, fixed=0.4 * low, per_unit=0.8),
        Band(None, fixed=0.4 * low + 0.3 * high, per_unit=0.5),
    ]


PRESETS = {
    "fixed-plus-linear": Preset(
        "Fixed plus linear", lambda v: [Band(fixed=0.25 * v, per_unit=0.75)]
    ),
    "weight-bands": Preset(
        "Weight bands",
        lambda v: [
            Band(_round(v / 2), fixed=0.1 * v, per_unit=1.1),
            Band(_round(v * 2), fixed=0.2 * v, per_unit=0.8),
            Band(None, fixed=0.5 * v, per_unit=0.6),
        ],
    ),
    "incremental": Preset("Incremental bands, no jumps", _incremental),
    "minimum-charge": Preset(
        "Minimum charge",
        lambda v: [Band(_round(v / 2), fixed=_round(v / 2)), Band(None, per_unit=1.0)],
    ),
    "per-vehicle": Preset(
        "Per vehicle", lambda v: [Band(fixed=0.8 * _round(v), vehicle_size=_round(v))]
    ),
    "economies-of-scale": Preset(
        "Economies of scale", lambda v: [Band(per_unit=v**0.2, exponent=0.8)]
    ),
}


def preset_tariff(
    preset: str, name: str, typical: float, per_unit: float, per_unit_km: float
) -> Tariff:
    """A tariff of this shape that charges about these rates for the typical volume."""
    bands = (
        replace(
            band,
            fixed=_tidy(band.fixed * per_unit),
            per_km=_tidy(band.fixed * per_unit_km),
            per_unit=_tidy(band.per_unit * per_unit),
            per_unit_km=_tidy(band.per_unit * per_unit_km),
        )
        for band in PRESETS[preset].bands(_round(typical))
    )
    return Tariff(name, tuple(bands))


def preset_tariffs(preset: str, flows: np.ndarray, price_level: float = 1.0) -> tuple[Tariff, ...]:
    """Illustrative tariffs for all three legs. A trunk km is the cheapest, as it runs full."""
    volumes = (flows.sum(1), flows, flows.sum(0))
    rates = ((0.03, 0.0005), (0.02, 0.00015), (0.03, 0.0005))
    return tuple(
        preset_tariff(preset, leg, typical_volume(volume), flat * price_level, km * price_level)
        for leg, volume, (flat, km) in zip(LEGS, volumes, rates)
    )


def typical_volume(volumes: np.ndarray) -> float:
    carried = volumes[volumes > 0]
    return float(carried.mean()) if carried.size else 1.0


def _round(value: float) -> float:
    return float(f"{value:.1g}")


def _tidy(value: float) -> float:
    """Drops floating-point noise only, so that incremental bands still meet."""
    return float(f"{value:.8g}")
