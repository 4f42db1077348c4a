"""What designs are really worth, if measurements are noisy or builds scatter."""
