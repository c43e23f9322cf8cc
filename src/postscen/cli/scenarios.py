"""The commands that work on one scenario."""

from pathlib import Path
from typing import Annotated

import typer

from postscen.analysis.case import TODAYS_PLAN, solved_case, todays_case
from postscen.analysis.claims.claim import joined
from postscen.analysis.claims.fixes import fix_figures, fix_statement
from postscen.analysis.claims.labels import NO_PLAN_EXISTS
from postscen.analysis.claims.runs import extra_capacity_sentence, proof_sentence
from postscen.analysis.inputs import input_differences
from postscen.cli.baseline import tell_variance, warn_of_variance
from postscen.cli.console import (
    INFEASIBLE,
    NO_PLAN,
    interruptible,
    prepare_solver,
    progress_line,
    say,
    status,
)
from postscen.cli.options import ReadingOptions, ScenarioPath, TimeLimit
from postscen.cli.outputs import Outputs
from postscen.files.writing.atomic import check_not_held
from postscen.model import words
from postscen.model.costs import pricing
from postscen.model.errors import refusal
from postscen.model.result import OPTIMAL_GAP, Result
from postscen.model.scenario import Scenario
from postscen.model.suggestions.presets import DEFAULT_PRESET, PRESETS
from postscen.model.variants.variant import Variant
from postscen.solvers.methods import METHODS, Options, check_rules

ResultPath = Annotated[
    Path | None, typer.Option(metavar="RESULT.json", help="Standard output by default.")
]


def solve(
    scenario: ScenarioPath,
    reading: ReadingOptions,
    method: Annotated[str, typer.Option(metavar="M", help=", ".join(METHODS))] = "heuristic",
    time_limit: TimeLimit = None,
    gap: Annotated[float, typer.Option(metavar="G", help="Stop at this fraction.")] = OPTIMAL_GAP,
    seed: Annotated[int, typer.Option(metavar="N", help="For the random search.")] = 0,
    threads: Annotated[int | None, typer.Option(metavar="N", help="All cores, up to 8.")] = None,
    out: ResultPath = None,
    capacity_price: Annotated[
        float | None,
        typer.Option(metavar="P", help="Where capacity is short, find fixes at this price a unit."),
    ] = None,
) -> None:
    """Find a plan, with a proof of how good it is. Ctrl+C keeps the best plan so far."""
    from postscen.solvers.run import run_method

    options = Options(method, time_limit, gap, seed, threads, capacity_price)
    variant = reading.read(scenario, with_totals=True)
    network = variant.scenario
    check_rules(method, network)
    outputs = Outputs([out])
    prepare_solver(network)
    with interruptible() as cancelled, status("Solving") as show:
        result = run_method(network, options, None, lambda p: show(progress_line(p)), cancelled)
    warn_of_variance(variant)
    _finish(network, result, out, outputs)


def evaluate(scenario: ScenarioPath, reading: ReadingOptions, out: ResultPath = None) -> None:
    """Price the plan in the `current` and `current_routes` tables."""
    from postscen.analysis.claims.plans import todays_cost_sentence

    variant = reading.read(scenario)
    result = pricing.evaluate(variant.scenario)
    tell_variance(variant)
    warn_of_variance(variant)
    if (today := todays_case(TODAYS_PLAN, variant)) and input_differences(today.variant, variant):
        say(f"{todays_cost_sentence(today, inputs_have_changed=True)} At the new inputs:")
    _finish(variant.scenario, result, out, Outputs([out]))


def check(scenario: ScenarioPath, reading: ReadingOptions) -> None:
    """List every problem in a scenario's files, and anything that plainly rules out a plan."""
    from postscen.solvers.infeasibility.diagnosis import obvious_reasons

    network = reading.read(scenario, with_totals=True).scenario
    say(f"{network.name}: {_size(network)}. The files are valid.")
    if reasons := obvious_reasons(network):
        say("\n".join([f"{NO_PLAN_EXISTS}:", *reasons]))
        raise typer.Exit(INFEASIBLE)


def convert(
    scenario: ScenarioPath,
    reading: ReadingOptions,
    out: Annotated[Path, typer.Argument(help="A folder, .zip, .xlsx or .mps.")],
) -> None:
    """Write a scenario in the clean format, or as a model for a MILP solver."""
    check_not_held(out)
    variant = reading.read(scenario)
    if out.suffix.lower() == ".mps":
        from postscen.solvers.milp.export import write_mps

        with status(f"Writing {out.name}"):
            unit = write_mps(variant.scenario, out)
        say(f"Wrote {out}.")
        if unit != 1:
            say(f"Its costs are tiny, so multiply the model's objective by {unit:g} for the cost.")
    else:
        _save(variant, out)


def generate(
    context: typer.Context,
    out: Annotated[Path, typer.Argument(help="A folder, .zip or .xlsx.")],
    country: Annotated[str, typer.Option(metavar="CC", help="A two-letter code.")] = "RU",
    offices: Annotated[int, typer.Option(metavar="N")] = 50,
    hubs: Annotated[int | None, typer.Option(metavar="N", help="20, or fewer if small.")] = None,
    fill: Annotated[float, typer.Option(metavar="F", help="Volume over capacity.")] = 0.8,
    seed: Annotated[int, typer.Option(metavar="N")] = 0,
    volume: Annotated[float | None, typer.Option(metavar="KG", help="In all, per day.")] = None,
    tariffs: Annotated[str, typer.Option(metavar="PRESET", help=", ".join(PRESETS))] = (
        DEFAULT_PRESET
    ),
    candidates: Annotated[
        int, typer.Option(metavar="N", help="Candidate sites. Makes every hub optional.")
    ] = 0,
    trucks: Annotated[
        bool, typer.Option("--trucks", help="Shared trucks on the trunk, with speeds and CO2.")
    ] = False,
    days: Annotated[int, typer.Option(metavar="N", help="Days of history.")] = 0,
    products: Annotated[
        bool, typer.Option("--products", help="Letters and parcels, with their own capacities.")
    ] = False,
    fleet: Annotated[
        bool, typer.Option("--fleet", help="As --trucks, but of real sizes, and with transfers.")
    ] = False,
    rail: Annotated[
        bool, typer.Option("--rail", help="As --fleet, with rail on offer on the busiest lanes.")
    ] = False,
    one_off: Annotated[
        bool, typer.Option("--one-off", help="Building and closing costs, over ten years.")
    ] = False,
    example: Annotated[
        str, typer.Option(metavar="NAME", help="One of the dashboard's examples, such as Italy.")
    ] = "",
) -> None:
    """Make a network with synthetic volumes on a country's real cities."""
    from postscen.generate import network

    check_not_held(out)
    if example:
        _save(Variant(_example(example, context)), out)
        return
    hubs = max(1, min(20, offices * 2 // 5)) if hubs is None else hubs
    recipe = network.Recipe(
        country,
        offices,
        hubs,
        fill,
        volume,
        tariffs,
        seed,
        candidates=candidates,
        trucks=trucks,
        days=days,
        products=products,
        fleet=fleet,
        rail=rail,
        one_off=one_off,
    )
    with status("Generating"):
        scenario = network.generate(recipe)
    _save(Variant(scenario), out)


def _example(name: str, context: typer.Context) -> Scenario:
    from postscen.generate.examples import example_named

    for option in context.command.params:
        source = context.get_parameter_source(option.name or "")
        if option.name not in ("out", "example") and source and source.name == "COMMANDLINE":
            raise refusal(option.opts[0], "an example is made as it is. Leave out one of the two.")
    with status("Generating"):
        return example_named(name)


def _save(variant: Variant, out: Path) -> None:
    from postscen.files.writing.writer import write_variant

    with status(f"Writing {out.name}"):
        write_variant(variant, out)
    say(f"Wrote {out}: {_size(variant.scenario)}.")


def _size(scenario: Scenario) -> str:
    places = words.count(len(scenario.offices), "office"), words.count(len(scenario.hubs), "hub")
    return f"{', '.join(places)}, {scenario.settings.volume(scenario.flows.sum())}"


def _finish(scenario: Scenario, result: Result, out: Path | None, outputs: Outputs) -> None:
    from postscen.analysis.claims.linehaul import linehaul_points, linehaul_title  # load pandas
    from postscen.analysis.claims.one_off import share_sentence
    from postscen.analysis.claims.plans import idle_hubs_sentence
    from postscen.analysis.running_lanes import has_linehaul
    from postscen.analysis.service import legs_without_co2

    content = (result.to_json() + "\n").encode()
    if out:
        outputs.write(out, content)
    else:
        typer.echo(content, nl=False)
    case = solved_case("", Variant(scenario), result) if result.cost is not None else None
    if result.cost is not None:
        cost = scenario.settings.money_per_period(result.cost)
        say(joined(f"Cost: {cost}.", share_sentence(case) if case else ""))
    if result.on_time_share is not None:
        say(f"On time: {words.share_met(result.on_time_share)} of the volume.")
    if case and result.co2_kg is not None:
        missing = legs_without_co2(case)
        partial = f", a partial count without {words.listing(missing)}" if missing else ""
        say(f"CO2e: {words.co2(result.co2_kg)}{partial}.")
    if case and (idle := idle_hubs_sentence(case)):
        say(idle)
    if case and has_linehaul(scenario):
        say(" ".join([linehaul_title(case), *linehaul_points(case)]))
    if result.open_hubs is not None:
        names = [scenario.hubs[scenario.hub_index[hub]].label for hub in result.open_hubs]
        say(f"Open hubs: {words.listing(names, 40) or 'none'}.")
    say("\n".join([proof_sentence(result), *result.reasons]))
    if result.extra_capacity:
        say(extra_capacity_sentence(scenario, result))
    for fix in result.fixes:
        say(fix_statement(scenario, result, fix))
        for label, figure in fix_figures(fix, scenario.settings).items():
            say(f"  {label}: {figure}")
    if result.extra_capacity and not result.fixes:
        say("--capacity-price finds the fix that costs least at a price for capacity.")
    outputs.exit_if_renamed()
    raise typer.Exit({"infeasible": INFEASIBLE, "unknown": NO_PLAN}.get(result.status, 0))
