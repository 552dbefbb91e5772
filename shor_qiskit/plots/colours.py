"""Okabe and Ito's colours, which stay apart for colour-blind readers, and what they stand for."""

BLUE, ORANGE, GREEN, RED, PINK = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7"
MEASURED, IDEAL, PEAK, NOISE = BLUE, ORANGE, GREEN, "#444444"
