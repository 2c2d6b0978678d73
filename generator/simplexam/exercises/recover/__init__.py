"""From the last tableau alone, pivot back to the slack basis and state the problem."""
