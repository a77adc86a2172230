format: 2
step_s: 0.5
duration_s: 900
radio: {latency_s: 0.5}
layout:
  north: {lanes: [L, TR], left_bay_m: 30}
  east: {lanes: [L, T, R], left_bay_m: 40, right_bay_m: 25}
  south: {lanes: [L, TR], left_bay_m: 30}
  west: {lanes: [L, TR], left_bay_m: 40}
demand: {vehicles_per_h: 2400}
control: {type: joint, min_interval_s: 1}
