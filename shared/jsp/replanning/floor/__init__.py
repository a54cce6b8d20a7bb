"""What the floor's reports mean for a replan."""
