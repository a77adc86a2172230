# Tuned on seeds 1000000 to 1000000. Judge it on other seeds, since the best of several looks better than it is.
format: 2
seed: 4
# cycle 40 s, splits by flow: 8.8 s, from 13.1 s
step_s: 0.5
duration_s: 120
layout:
  east: {lanes: [L, T], crosswalk_m: 10, left_bay_m: 30}
  south: {lanes: [L, R], crosswalk_m: 10, right_bay_m: 20, kerb_turn: free}
  west: {lanes: [TR]}
  stages:
    - {serves: [WBL, WBT], green_s: 5}
    - {serves: [WBL, WBT, EBT, EBR], walks: [south], green_s: 18}
    - {serves: [NBL], walks: [east], green_s: 5}
demand:
  movements: {nbl: 160, nbr: 120, ebt: 480, ebr: 70, wbl: 150, wbt: 450}
  crosswalks: {east: 90, south: 120}
fleet: {connected: 0.5, automated: 0.5}
road: {speed_kmh: 50, approach_m: 160, intersection_m: 18}
signal: {pedestrians: called, walk_s: 6, flashing_s: 0, yellow_s: 3, all_red_s: 1, min_green_s: 5}
control: {type: fixed}
