"""Installing the missing Python packages into the user's profile, and finding them there."""
