"""Cutterbot's commands, their replies, and two front ends: Discord and the terminal."""
