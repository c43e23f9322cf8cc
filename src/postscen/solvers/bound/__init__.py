"""The Lagrangian lower bound, and branch and bound on it.

Let B be an office's volume and G a hub's capacity. Multipliers a[s,t,i], b[t,s,j] and v[s,i], and
crowding prices λ ≥ 0, split the cost into parts that are each minimised alone:

    Σ_st min_ij (c + λ[s,i,j]·B[t] + λ'[t,j,i]·B[s] − a[s,t,i] − b[t,s,j])     flows
    + Σ_s min_i (C[s,i] + Σ_t a[s,t,i] − Σ_j λ[s,i,j]·G[j] − v[s,i])           offices, both sides
    + Σ_i min {Σ_s v[s,i]·x[s] : Σ_s B[s]·x[s] ≤ G[i], x binary}               hubs, both sides

The sum is a lower bound for any multipliers. λ[s,i,j] prices the capacity of inbound hub j given
that s is at i. Without it, a fractional plan spreads every office over the same hubs and sends all
mail by the free trunk from a hub to itself. That matters where trunks are dear or hubs are close.
The largest networks do without λ to save memory, and then keep no multipliers for pairs with no
mail.

Ascent. Minima are softened at a temperature that cools. For one office after another, the
multipliers are set so that all its hubs cost it the same, and the soft minima then give each hub a
share of the office. λ follows Sinkhorn steps. Sweeps use a short list of hubs for each office, with
rough exponentials and single-precision storage. A short time limit skips sweeps, so that the
cooling ends with time left for a proof.

Proof. A separate pass extends the multipliers to every lane and takes hard minima in double
precision. Knapsacks round volumes down to bins, which can only lower the bound, and a small margin
covers floating-point error. Only this pass's figure is reported. It also bounds the plans that use
each lane, and lanes that cannot beat the best plan are removed.

Full hubs. Where room is dear, v starts from a part of the transport LP's prices. Sweeps then round
volumes to the nearest of coarse bins, and the proof uses finer ones. Where packing is tight, the
short lists hold every lane.

Barred trunks. Once there is a plan, a barred flow is charged only about one office's cost, since a
vast price would swamp the temperatures.

Branching. `exact` branches on the office with the largest volume × (1 − its top share): it is at
that hub, or it is not. Before that it branches on a barred trunk whose two ends are both in use.
Nodes are taken best first, one for each thread, and start from their parent's multipliers. Threads
share one node where the multipliers are too large to copy for each.

`terms` describes what each further rule adds.
"""
