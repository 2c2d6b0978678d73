"""What a student may be asked about a game. A module holds one task: its draw, its checks, its key and its steps."""
