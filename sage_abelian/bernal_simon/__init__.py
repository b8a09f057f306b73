"""The paper of Bernal and Simón, and its sequels."""
