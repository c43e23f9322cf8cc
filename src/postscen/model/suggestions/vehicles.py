"""Emission factors of usual vehicles, well to wheel, in kg of CO2e.

They are from the UK government's greenhouse gas conversion factors for 2025; see data/CREDITS.md.
"""

from dataclasses import dataclass, replace

from postscen.model.tariff import Band

TONNES = {"kg": 1e-3, "g": 1e-6, "t": 1.0, "tonne": 1.0, "tonnes": 1.0, "lb": 0.45359237e-3}
TONNES |= {"кг": 1e-3, "т": 1.0}


@dataclass(frozen=True)
class Vehicle:
    title: str
    per_km: float | None
    per_tonne_km: float

    def counts_trips(self, band: Band) -> bool:
        """One basis for a band, never both: its vehicles where it counts them, else its weight."""
        return self.per_km is not None and bool(band.vehicle_size)

    def on(self, band: Band, tonnes_per_unit: float) -> Band:
        if self.counts_trips(band):
            return replace(band, co2_per_km=self.per_km or 0.0, co2_per_unit_km=0.0)
        per_unit_km = float(f"{self.per_tonne_km * tonnes_per_unit:.8g}")
        return replace(band, co2_per_km=0.0, co2_per_unit_km=per_unit_km)


VEHICLES = {
    "van": Vehicle("Van", 0.317, 0.782),
    "rigid-truck": Vehicle("Rigid truck", 1.04, 0.241),
    "articulated-truck": Vehicle("Articulated truck", 1.15, 0.096),
    "rail": Vehicle("Rail", None, 0.035),
    "air": Vehicle("Short-haul air with radiative forcing", None, 1.48),
}
# Stored changes name their edition. To correct a factor, keep the old one here, and add an edition.
EDITIONS = (
    VEHICLES
    | {
        "articulated-truck": Vehicle("Articulated truck", 1.15, 0.095),
        "air": Vehicle("Short-haul air", None, 0.96),
    },
    VEHICLES,
)
