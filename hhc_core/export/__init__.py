"""What leaves the office: route sheets."""
