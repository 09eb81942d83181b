"""The root of the API: its address, its tokens, its rate limit and its errors."""
