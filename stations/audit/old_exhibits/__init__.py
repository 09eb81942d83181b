"""Reading a filed study: its text, each number's labels, and the values that fit together."""
