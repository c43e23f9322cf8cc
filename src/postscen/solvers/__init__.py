"""The solving methods, their kernels and the diagnosis of impossible scenarios.

A plan chooses a hub i(s) for each origin s and a hub j(t) for each destination t, within the hubs'
capacities, to minimise

    Σ C[s,i(s)] + Σ D[t,j(t)] + Σ c(s,t,i(s),j(t))

C and D are collection and delivery with handling, and c is the trunk. c is never stored: kernels
price eight flows at a time from the tariff's bands. A carbon price is folded into the tariffs, and
each lane is given its zone's bands beforehand. In a plan for the days, lanes' costs and unpooled
trunk rates are averaged over the days beforehand, so these tables are exact.

    run.py, methods.py      one run from checks to result; the methods and their options
    problem/, terms/        the scenario as arrays; a term for each rule that they cannot hold
    schedule.py, rounds.py  the order of work in `heuristic` and `exact`
    params/                 all tuning, in named groups
    runtime/                a run's clock, best plan and bound, progress reports and threads
    search/, bound/         finding plans; the lower bound and its tree
    cliques/                the sets of hubs that barred trunks leave
    linehaul/               arcs, ways and the search for routes
    paper/                  Zak and Turok's methods
    milp/                   HiGHS, on one thread for each model, and the exported model
    free_routing/           the study in which each consignment picks its own hubs
    infeasibility/          why no plan exists, and what would make room
    kernels/                what compiled loops share

Each package describes its own method. With the same seed and number of threads, `heuristic` and
`exact` give the same result, unless the time limit shortens the cooling or the short lists, changes
the groups of offices, or stops the run.
"""
