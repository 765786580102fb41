"""The dialog's page of inputs: what it holds, what it guesses, and when it is ready to run."""
