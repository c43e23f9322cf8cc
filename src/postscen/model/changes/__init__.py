"""Typed changes to a scenario. Each applies itself and says what it does in plain words.

Workspaces and exported variants store these as JSON, so kinds and fields only ever grow.
"""

from typing import Annotated

from pydantic import Field, TypeAdapter

from postscen.model.changes.bands import AddBreakpoint, DeleteBand, SetBandField, UsePreset
from postscen.model.changes.hubs import (
    AddCapacity,
    AddHub,
    ScaleCapacity,
    ScaleHubCost,
    SetCapacity,
    SetHubCost,
    SetHubStatus,
)
from postscen.model.changes.lanes import CapLegLength, SetLane
from postscen.model.changes.modes import OfferMode, WithdrawMode
from postscen.model.changes.one_off import (
    LimitClosed,
    LimitOpened,
    SetDiscountRate,
    SetGrowth,
    SetOneOffCost,
    SetYears,
)
from postscen.model.changes.plans import AdoptPlan, LockOffice
from postscen.model.changes.routes import FixRoute, FreeRoute
from postscen.model.changes.rules import (
    LimitMoves,
    SetMaxFill,
    SetMoveCost,
    SetOverflowCost,
    SetPeriodsPerYear,
    SetSameHub,
)
from postscen.model.changes.service import (
    SetCarbonPrice,
    SetDwell,
    SetLateCost,
    SetPooled,
    SetPromise,
    SetSpeed,
    UseVehicle,
)
from postscen.model.changes.sites import AddSites, LimitHubs
from postscen.model.changes.tariffs import ScaleTariff, SetTariff
from postscen.model.changes.today import SetActuals, SetDetour, SetTodaysRoutes
from postscen.model.changes.transfers import LimitTransfers, SetTransferCost
from postscen.model.changes.vehicles import AddVehicle, SetFleet, SetVehicleField, WithdrawVehicle
from postscen.model.changes.volumes import LeaveOutDays, ScaleVolume, SetPlanFor, UseDay
from postscen.model.changes.zones import AddZone, DeleteZone, MoveZone

Change = (
    SetCapacity
    | ScaleCapacity
    | AddCapacity
    | SetHubStatus
    | SetHubCost
    | ScaleHubCost
    | AddHub
    | ScaleVolume
    | ScaleTariff
    | SetTariff
    | SetBandField
    | AddBreakpoint
    | DeleteBand
    | UsePreset
    | SetLane
    | CapLegLength
    | LockOffice
    | AdoptPlan
    | SetSameHub
    | LimitMoves
    | SetMoveCost
    | SetOverflowCost
    | AddSites
    | LimitHubs
    | SetPooled
    | SetSpeed
    | UseVehicle
    | SetDwell
    | SetPromise
    | SetLateCost
    | SetCarbonPrice
    | UseDay
    | SetPeriodsPerYear
    | SetPlanFor
    | LeaveOutDays
    | SetMaxFill
    | AddZone
    | MoveZone
    | DeleteZone
    | SetFleet
    | AddVehicle
    | SetVehicleField
    | WithdrawVehicle
    | OfferMode
    | WithdrawMode
    | SetTransferCost
    | LimitTransfers
    | FixRoute
    | FreeRoute
    | SetOneOffCost
    | LimitOpened
    | LimitClosed
    | SetYears
    | SetDiscountRate
    | SetGrowth
    | SetActuals
    | SetTodaysRoutes
    | SetDetour
)
CHANGE: TypeAdapter[Change] = TypeAdapter(Annotated[Change, Field(discriminator="kind")])
CHANGES = TypeAdapter(tuple[Annotated[Change, Field(discriminator="kind")], ...])
