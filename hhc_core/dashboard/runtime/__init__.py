"""What runs behind the pages: the server, sign-in, and jobs with their processes."""
