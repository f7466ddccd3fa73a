"""Working as a team: who does what, and exchanging the work."""
