"""What every app may use: settings from the environment, queueing, throttles and fast queries."""
