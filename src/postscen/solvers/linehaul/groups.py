"""Groups of neighbouring offices, which share the bound's prices on a large network."""

import heapq

import numpy as np


def office_groups(km: np.ndarray, mail: np.ndarray, hubs: np.ndarray, count: int) -> np.ndarray:
    """Each office's group, from 0 up. `km` is by office and hub.

    The offices that share one of `hubs` start as a group, and the most spread out is halved.
    """
    if count >= len(mail):
        return np.arange(len(mail))
    km = np.minimum(km, 3 * np.median(km))  # a vast length only bars a lane
    group, waiting = np.unique(hubs, return_inverse=True)[1], list[tuple[float, int, np.ndarray]]()
    if group.max() >= count:
        group[:] = 0

    def wait(number: int, members: np.ndarray) -> None:
        spread = float(mail[members] @ _offsets(km, mail, members))
        heapq.heappush(waiting, (-spread if len(members) > 1 else np.inf, number, members))

    for number in range(group.max() + 1):
        wait(number, np.flatnonzero(group == number))
    for number in range(len(waiting), count):
        _, old, members = heapq.heappop(waiting)
        far = members[_offsets(km, mail, members).argmax()]
        from_far = ((km[members] - km[far]) ** 2).sum(1)
        is_new = from_far < ((km[members] - km[members[from_far.argmax()]]) ** 2).sum(1)
        if not is_new.any():  # they are all in one place
            is_new[: len(members) // 2] = True
        group[members[is_new]] = number
        wait(old, members[~is_new])
        wait(number, members[is_new])
    return group


def _offsets(km: np.ndarray, mail: np.ndarray, members: np.ndarray) -> np.ndarray:
    centre = np.average(km[members], axis=0, weights=mail[members])
    return np.asarray(np.linalg.norm(km[members] - centre, axis=1))
