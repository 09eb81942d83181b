"""What the exhibit says of a study: which rule set each figure, and the numbers that go in."""
