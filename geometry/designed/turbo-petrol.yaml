# Drawn by conrod design: it passes the sign-off of turbo-petrol-envelope.yaml,
# with a boss_gap_mm of 23. Its big end leans on the crankpin, and no oil film was checked.
# See docs/design.md.
format: 1
family: forged
length_mm: 144
material: 36MnVS4
small_end:
  bore_mm: 23
  width_mm: 21.9
  outer_diameter_mm: 32.2
  land_mm: 5
  top_width_mm: 13
  blend_mm: 14.1
shank:
  top_width_mm: 19.9
  bottom_width_mm: 27.9
  thickness_mm: 15
  web_mm: 4.5
  flange_mm: 3.6
  fillet_mm: 2.6
  pocket_top_mm: 23.7
  pocket_bottom_mm: 28.7
  neck_radius_mm: 90
  shoulder_radius_mm: 101.3
  along:
    width:
      top: 1.4
      upper: 1.27
      middle: 1.21
      lower: 1.51
      bottom: 1.9
    thickness:
      top: 1.38
      upper: 1.18
      middle: 1.03
      lower: 1
      bottom: 0.88
    web:
      top: 0.61
      upper: 0.65
      middle: 0.71
      lower: 0.76
      bottom: 1.2
    flange:
      top: 1.11
      upper: 1.44
      middle: 1.2
      lower: 1.04
      bottom: 1.02
big_end:
  bore_mm: 50.6
  width_mm: 21.9
  shells:
    inner_diameter_mm: 47.8
  boss_radius_mm: 8.5
  boss_height_mm: 22.1
  outer_diameter_mm: 56.9
  land_mm: 1.6
  blend_mm: 6.7
cap:
  seat_height_mm: 18.9
  seat_fillet_mm: 5.9
  seat_clearance_mm: 0.6
  wall_mm: 1.8
  rib_height_mm: 1.5
  rib_width_mm: 6.1
  blend_mm: 8.1
bolts:
  spacing_mm: 62.6
  thread_mm: 8
  pitch_mm: 1
  hole_mm: 8.4
  countersink_mm: 9.6
  head_mm: 12.5
  head_height_mm: 7
  head_fillet_mm: 0.6
  waist_mm: 6.8
  waist_radius_mm: 5
  thread_start_mm: 11.7
  thread_length_mm: 7.5
  material: 12.9
  torque_nm: 19
  angle_deg: 60
  thread_friction: 0.12
  head_friction: 0.12
  rolled_after_hardening: true
assembly:
  shell_fit:
    crush_mm: 0.074
    heating_k: 120
  small_end_clearance_mm: 0.025
  big_end_clearance_mm: 0.045
  split:
    kind: cracked
  small_end_relief:
    depth_um: 15
    length_mm: 4
surface:
  forged_rz_um: 60
  machined_rz_um: 6.3
fatigue:
  treatment: shot-peened
limits:
  preset: car-petrol
mesh:
  size_mm: 2.8
forging:
  draft_deg: 6.4
  edge_mm: 1.2
  allowance_mm: 0.9
