# One site with stages and a free right turn, for the runs that need no other. It may never change.
format: 2
seed: 4
step_s: 0.5
duration_s: 120
fleet: {connected: 0.5, automated: 0.5}
road: {speed_kmh: 50, intersection_m: 18, approach_m: 160}
signal: {pedestrians: called, walk_s: 6, flashing_s: 0, yellow_s: 3, all_red_s: 1, min_green_s: 5}
layout:
  east: {lanes: [L, T], left_bay_m: 30, crosswalk_m: 10}
  south: {lanes: [L, R], right_bay_m: 20, kerb_turn: free, crosswalk_m: 10}
  west: {lanes: [TR]}
  stages:
    - {serves: [WBL, WBT], green_s: 8}
    - {serves: [WBL, WBT, EBT, EBR], walks: [south], green_s: 25}
    - {serves: [NBL], walks: [east], green_s: 14}
demand:
  movements: {nbl: 160, nbr: 120, ebt: 480, ebr: 70, wbl: 150, wbt: 450}
  crosswalks: {east: 90, south: 120}
control: {type: fixed}
