"""What planners are asked about a plan, answered by trying replans."""
