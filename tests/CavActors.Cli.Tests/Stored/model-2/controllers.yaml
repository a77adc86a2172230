# Every controller and solver on real streets. runs.sqlite holds what commit 06b19d2 made of it, so it may never change.
format: 2
seed: 12
step_s: 0.25
duration_s: 170
warm_up_s: 10
fleet: {connected: 0.6, automated: 0.6, heavy: 0.08, buses: 0.03}
road: {speed_kmh: 54, intersection_m: 24, approach_m: 200}
signal: {pedestrians: called, walk_s: 6, flashing_s: 0, yellow_s: 3.5, all_red_s: 1.5, min_green_s: 5, max_green_s: 35}
layout:
  north: {lanes: [L, T, TR], left_bay_m: 25, kerb_turn: on-red, crosswalk_m: 16}
  east: {lanes: [L, T, R], left_bay_m: 30, right_bay_m: 20, kerb_turn: on-red, crosswalk_m: 13, speed_kmh: 45}
  south: {lanes: [L, T, TR], left_bay_m: 15, crosswalk_m: 16}
  west: {lanes: [L, TR], left_bay_m: 30, crosswalk_m: 10, speed_kmh: 45}
  phases:
    - {number: 1, serves: [SBL, WBR], split_s: 11, yellow_s: 3, passage_s: 1}
    - {number: 2, serves: [NBT, NBR], permits: [NBL], walks: [east], split_s: 27, coordinated: true, recall: min}
    - {number: 3, serves: [WBL], split_s: 10, yellow_s: 3, passage_s: 1, force_off: floating}
    - {number: 4, serves: [EBT, EBR], permits: [EBL], walks: [south], split_s: 22, dual_entry: true, detector_setback_m: 20}
    - {number: 6, serves: [SBT, SBR], permits: [SBL], walks: [west], split_s: 27, coordinated: true, recall: min}
    - {number: 5, serves: [NBL], split_s: 11, yellow_s: 3, passage_s: 1}
    - {number: 7, serves: [EBL], split_s: 10, yellow_s: 3, passage_s: 1}
    - {number: 8, serves: [WBT, WBR], permits: [WBL], walks: [north], split_s: 22, passage_s: 3, min_gap_s: 1, reduce_over_s: 8}
demand:
  movements: {nbl: 330, nbt: 700, nbr: 80, sbl: 120, sbt: 500, sbr: 60, ebl: 70, ebt: 420, ebr: 60, wbl: 90, wbt: 250, wbr: 140}
  crosswalks: {north: 40, east: 90, south: 40, west: 60}
  platoons:
    - {leg: south, share: 0.8, cycle_s: 70, start_s: 5, green_s: 30, flow_ratio: 0.25, travel_s: 20}
sites:
  - id: rings-free
    control: {type: nema}
  - id: rings-coordinated
    control: {type: nema, offset_s: 18, nema: {mode: coordinated, cycle_s: 70}}
  - id: rings-pretimed
    control: {type: nema, nema: {mode: pretimed}}
  - id: fixed
    control: {type: fixed, offset_s: 9}
  - id: webster
    control: {type: webster}
  - id: pulse
    control: {type: actuated}
  - id: presence
    control: {type: actuated, actuated: {detection: presence, detector_m: 25, gap_s: 1, gap_out_from_s: 0}}
  - id: max-pressure
    control: {type: max-pressure, detector_m: 80}
  - id: exact
    control: {longest_wait_s: 40}
  - id: enumeration
    control: {solver: enumeration, node_budget: 100, min_interval_s: 2, detector_m: 40}
  - id: acs
    control: {solver: acs, acs: {ants: 3, iterations: 3}, min_interval_s: 2}
  - id: cyclic
    control: {order: cyclic, min_interval_s: 1}
  - id: cyclic-acs
    control: {order: cyclic, solver: acs, acs: {ants: 3, iterations: 3}, estimate: stops, min_interval_s: 2}
  - id: flows
    control: {estimate: flows, trajectory: constant, min_interval_s: 1}
  - id: lossy
    radio: {loss: 0.25, latency_s: 0.5, position_noise_m: 3, failed_detectors: 0.3}
    control: {min_interval_s: 1}
