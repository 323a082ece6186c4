"""Speech servers: an OpenAI-style HTTP endpoint, and the Wyoming protocol."""
