"""The log-linear learners that every layer shares."""
