"""Groups of neighbouring offices, which share the bound's prices on a large network."""

import heapq

import numpy as np


def office_groups(km: np.ndarray, mail: np.ndarray, count: int) -> np.ndarray:
    """Each office's group, from 0 up. `km` is by office and hub. The most spread out is halved."""
    if count >= len(mail):
        return np.arange(len(mail))
    km = np.minimum(km, 3 * np.median(km))  # a vast length only bars a lane
    group, everyone = np.zeros(len(mail), int), np.arange(len(mail))
    waiting = [(-np.inf, 0, everyone)]
    for number in range(1, count):
        _, old, members = heapq.heappop(waiting)
        far = members[_offsets(km, mail, members).argmax()]
        from_far = ((km[members] - km[far]) ** 2).sum(1)
        is_new = from_far < ((km[members] - km[members[from_far.argmax()]]) ** 2).sum(1)
        if not is_new.any():  # they are all in one place
            is_new[: len(members) // 2] = True
        group[members[is_new]] = number
        for own, half in ((old, members[~is_new]), (number, members[is_new])):
            spread = float(mail[half] @ _offsets(km, mail, half))
            heapq.heappush(waiting, (-spread if len(half) > 1 else np.inf, own, half))
    return group


def _offsets(km: np.ndarray, mail: np.ndarray, members: np.ndarray) -> np.ndarray:
    centre = np.average(km[members], axis=0, weights=mail[members])
    return np.asarray(np.linalg.norm(km[members] - centre, axis=1))
