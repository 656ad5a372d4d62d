"""The group rules as a plain event loop, one failure at a time. It shares no product code."""

import heapq
import math
import random


def lamp(chance):
    """The paper's smoothed life, with A = 0.046."""
    return 5 * math.log(1 + chance / 0.046) / math.log(1 + 1 / 0.046)


def event_loop(units, failed, life, visits, threshold=math.inf, cold=False, renewing=False, seed=1):
    """Visits, units renewed and units running, for each unit of time."""
    draw, places = random.Random(seed).random, units - (failed - 1) * cold
    now = burnt = all_new_at = 0.0
    running, renewed, mended = [], 0, False  # (when it will fail, when it was switched on)
    for _ in range(visits):
        while len(running) < places:
            heapq.heappush(running, (now + life(draw()), now))
        for failure in range(failed):
            burnt += len(running) * (running[0][0] - now)
            now = heapq.heappop(running)[0]
            if cold and failure < failed - 1:
                heapq.heappush(running, (now + life(draw()), now))
        if not renewing:
            running = [unit for unit in running if now - unit[1] < threshold]
            heapq.heapify(running)
        elif mended or now - all_new_at >= threshold:
            running, all_new_at, mended = [], now, False
        else:
            mended = True
        renewed += units - len(running)
    return visits / now, renewed / now, burnt / now
