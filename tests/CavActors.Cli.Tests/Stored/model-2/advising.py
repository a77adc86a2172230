"""A controller written against release 0.2, which uses every key of an observation and every kind of action."""

from cavactors import Action, Site, serve


def decide(site: Site) -> Action:
    layout = site["layout"]
    green_lanes = layout["stages"][site["stage"]]
    if not site["may_end"]:
        held = [each for each in site["reports"] if each["automated"] and each["lane"] not in green_lanes]
        entries = [{"id": each["id"], "time_s": site["time_s"] + 4 + each["distance_m"] / 10} for each in held]
        return {"stage": None, "entries": entries}
    if any(site["halted"][lane] for lane in green_lanes):
        return None
    loads = [
        sum(site["waited_ms"][lane] + 1000 * site["vehicles"][lane] / layout["lane_room"][lane] for lane in lanes)
        for lanes in layout["stages"]
    ]
    for stage, waited_ms in zip(layout["crosswalk_stages"], site["button_ms"]):
        loads[stage] += max(0, waited_ms)
    return loads.index(max(loads))


serve(decide, name="advising", interval_s=3, reports=True)
