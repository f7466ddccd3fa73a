"""What the checks of the formats share."""

LineMessage = tuple[int, str]  # the number of a line, and what is wrong there
