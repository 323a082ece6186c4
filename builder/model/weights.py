"""The voice's tuning."""

DEFAULT_TUNING = {
    "candidates": 24, "beam": 16, "neighbours": 192, "neighbour_penalty": 0.5, "balance": 1,
    "target_spectrum": 0.3, "target_f0": 0.7, "target_energy": 0.7, "target_duration": 2,
    "target_doubt": 2, "target_near_phone": 3, "target_far_phone": 1, "target_stress": 1,
    "target_position": 0.5, "join_spectrum": 0.15, "join_f0": 0.15, "join_energy": 0.3,
    "join_penalty": 2, "mend_spectrum": 0, "mend_f0": 0, "mend_energy": 0, "mend_duration": 0,
    "tolerance": 0.5, "smooth_spectrum": 0, "smooth_f0": 1, "smooth_energy": 1, "pace": 1,
    "x1": 0, "x2": 0, "x3": 0, "x4": 0,
}
